using System.Numerics.Tensors;

namespace LiveInsight.Forecasting.Ranking;

/// <summary>
/// Likeness by the words in product names, which places a new design of a familiar line before many have bought it.
/// </summary>
internal sealed class Wording
{
    private readonly (int Word, float Weight)[][] items;
    private readonly int vocabulary;

    public Wording(IReadOnlyList<string?> names)
    {
        var words = names
            .Select(name =>
                (name ?? "").ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries).Distinct().ToList())
            .ToList();
        var named = names.Count(name => name is not null);
        var known = words.SelectMany(name => name).CountBy(word => word).Where(word => word.Value > 1)
            .Select(
                (word, number) => (word.Key, Entry: (Word: number, Weight: MathF.Log(1 + ((float)named / word.Value)))))
            .ToDictionary();
        vocabulary = known.Count;
        items = [.. words.Select(name =>
        {
            var entries = name.Where(known.ContainsKey).Select(word => known[word]).ToList();
            var length = MathF.Sqrt(entries.Sum(entry => entry.Weight * entry.Weight));
            return entries.Select(entry => (entry.Word, entry.Weight / length)).ToArray();
        })];
    }

    /// <summary>The words of what a customer buys, as a vector of length 1.</summary>
    public float[] Profile(IEnumerable<Habit> habits)
    {
        var profile = new float[vocabulary];
        foreach (var habit in habits)
        {
            foreach (var (word, weight) in items[habit.Item])
            {
                profile[word] += weight * MathF.Sqrt(habit.FadingSlowly);
            }
        }

        TensorPrimitives.Divide(profile, TensorPrimitives.Norm(profile) + 1e-9f, profile);
        return profile;
    }

    public float Likeness(float[] profile, int item)
    {
        float sum = 0;
        foreach (var (word, weight) in items[item])
        {
            sum += weight * profile[word];
        }

        return sum;
    }
}
