using System.Globalization;

namespace LiveInsight.Bench;

/// <summary>The options of one run, what its benchmarks share, and its report.</summary>
internal sealed class BenchRun : IDisposable
{
    private readonly Dictionary<Type, IDisposable> shared = [];

    /// <summary>The folder of real files given by <c>--data</c>; without it, benchmarks generate theirs.</summary>
    public string? Data { get; private set; }

    /// <summary>Multiplies every size; below 1 for a quick look.</summary>
    public double Scale { get; private set; } = 1;

    public int Repeats { get; private set; } = 3;

    public int Met { get; private set; }

    public int Missed { get; private set; }

    public static BenchRun Parse(string[] args, out List<string> names)
    {
        var run = new BenchRun();
        names = [];
        for (var words = new Queue<string>(args); words.TryDequeue(out var word);)
        {
            string Value() =>
                words.TryDequeue(out var value) ? value : throw new UsageException($"{word} needs a value.");

            switch (word)
            {
                case "--data": run.Data = Path.GetFullPath(Value()); break;
                case "--scale": run.Scale = double.Parse(Value(), CultureInfo.InvariantCulture); break;
                case "--repeats": run.Repeats = int.Parse(Value(), CultureInfo.InvariantCulture); break;
                case ['-', ..]:
                    throw new UsageException(
                    "usage: bench/run [NAME...] [--data DIR] [--scale 0.1] [--repeats 3]");
                default: names.Add(word); break;
            }
        }

        return run;
    }

    public static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[Math.Clamp((int)Math.Ceiling(share * sorted.Count) - 1, 0, sorted.Count - 1)];
    }

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    /// <summary>Ends the run when two sides disagree: a figure for a wrong answer is worth nothing.</summary>
    public static void Agree<T>(string what, T ours, T theirs)
    {
        if (!EqualityComparer<T>.Default.Equals(ours, theirs))
        {
            throw new RefusalException($"The results differ in {what}: {ours} against {theirs}.");
        }
    }

    public static void Report(string what, double value, string unit, string remark = "") =>
        Console.WriteLine(
            string.Create(CultureInfo.InvariantCulture, $"{what,-58} {value,12:#,0.###} {unit,-9} {remark}").TrimEnd());

    public int Scaled(int size) => Math.Max(1, (int)(size * Scale));

    /// <summary>Something costly that several benchmarks use, made once in a run.</summary>
    public T Shared<T>(Func<T> make)
        where T : IDisposable => (T)(shared.TryGetValue(typeof(T), out var made) ? made : shared[typeof(T)] = make());

    public void AtMost(string what, double value, string unit, double target) =>
        Judge(what, value, unit, value <= target, "at most", target);

    public void AtLeast(string what, double value, string unit, double target) =>
        Judge(what, value, unit, value >= target, "at least", target);

    public void Dispose()
    {
        foreach (var made in shared.Values)
        {
            made.Dispose();
        }
    }

    private void Judge(string what, double value, string unit, bool met, string bound, double target)
    {
        (Met, Missed) = met ? (Met + 1, Missed) : (Met, Missed + 1);
        Report(what, value, unit,
            string.Create(CultureInfo.InvariantCulture, $"{(met ? "met" : "MISSED")}: {bound} {target:#,0.###}"));
    }
}
