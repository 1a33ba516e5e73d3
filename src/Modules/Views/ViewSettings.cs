namespace LiveInsight.Views;

/// <summary>A view as users declare it.</summary>
internal sealed class ViewSettings
{
    public string Dataset { get; set; } = "sales";

    public string Description { get; set; } = "";

    public List<string> By { get; set; } = [];

    public Window? Window { get; set; }

    public List<string> Measures { get; set; } = [];

    public Dictionary<string, List<string>> Where { get; set; } = [];

    public ViewDefinition Define(string name)
    {
        // The name becomes part of URLs, topics, index names and file names.
        if (name.Length > 64 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            throw new UsageException(
                $"views: '{name}' cannot name a view. Use up to 64 letters, digits, hyphens and underscores.");
        }

        return new ViewDefinition(name.ToLowerInvariant(), Dataset, Description)
        {
            By = [.. By.Select(dimension => dimension.ToLowerInvariant()).Distinct()],
            Window = Window,
            Measures = [.. Measures.Select(measure => measure.ToLowerInvariant()).Distinct()],
            Where = [.. Where.Select(filter => new Filter(filter.Key.ToLowerInvariant(), filter.Value))],
        };
    }
}
