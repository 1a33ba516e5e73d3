using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Avro;

namespace LiveInsight.Kafka;

/// <summary>The <c>arg.properties</c> of one type, with Datagen's meanings. Upper bounds are exclusive.</summary>
internal sealed partial class Hints
{
    public const string Name = "arg.properties";

    private static readonly string[] Known =
        ["options", "range", "iteration", "length", "odds", "regex", "prefix", "suffix", "keys"];
    private static readonly string[] Exclusive = ["options", "iteration", "range", "regex", "length", "odds"];

    private readonly JsonObject hints;
    private readonly string file;
    private readonly string path;

    public Hints(string? json, string file, string path)
    {
        (this.file, this.path) = (file, path);
        hints = JsonNode.Parse(json ?? "{}") as JsonObject
            ?? throw Wrong($"has {Name} that are not an object. Write {{\"options\": [1, 2]}} or the like");
        if (hints.FirstOrDefault(hint => !Known.Contains(hint.Key)).Key is { } unknown)
        {
            throw new RefusalException($"{file}: in {path}: {Nearest.Unknown("property", unknown, Known)}");
        }

        if (Exclusive.Where(hints.ContainsKey).ToList() is [("options" or "iteration") and var first, var second, ..])
        {
            throw Wrong($"has both {first} and {second}. Keep one");
        }
    }

    public RefusalException Wrong(string complaint) => new($"{file}: {path} {complaint}.");

    /// <summary>The hints for a map's keys.</summary>
    public Hints Keys() => new(hints["keys"]?.ToJsonString(), file, path);

    public string Text(string name) => hints[name] is not { } text ? ""
        : text.GetValueKind() == JsonValueKind.String ? (string)text!
        : throw Wrong($"has a {name} that is not text. Put it in quotes");

    public List<JsonNode?>? Options(Schema type)
    {
        if (hints["options"] is not { } given)
        {
            return null;
        }

        var options = given is JsonObject source ? ReadOptions(source) : given is JsonArray list ? [.. list] : [];
        return options.Count == 0 ? throw Wrong("has no options. List at least one")
            : options.FindIndex(
                option => !JsonToAvro.Fits(type, JsonSerializer.SerializeToElement(option))) is >= 0 and var misfit
                ? throw Wrong(
                    $"has the option {options[misfit]?.ToJsonString() ?? "null"}, which is no {type.Name}. "
                    + "Change the option or the type")
                : options;
    }

    /// <summary>Picks evenly among the numbers of so many places.</summary>
    /// <param name="widest">Stands in for a missing bound when the other is given.</param>
    public Func<decimal> Range(Random random, decimal least, decimal most, int places, decimal? widest = null)
    {
        var range = Section("range");
        (least, most) = range is not null && widest is not null ? (-widest.Value, widest.Value) : (least, most);
        var (min, max) = (Number(range, "min") ?? least, Number(range, "max") ?? most);
        if (min >= max || (places == 0 && (min < least || max > most || !decimal.IsInteger(min))))
        {
            throw Wrong(FormattableString.Invariant(
                $"has the range {min} to {max}. min must be less than max, and both must fit the type"));
        }

        return () => min + Math.Round(
            (max - min) * (random.NextInt64(1L << 62) / (decimal)(1L << 62)), places, MidpointRounding.ToZero);
    }

    /// <summary>Value n is start + (initial − start + n × step) mod (restart − start).</summary>
    public Func<decimal>? Iteration(decimal least, decimal most, bool isWhole)
    {
        if (Section("iteration") is not { } iteration)
        {
            return null;
        }

        var start = Number(iteration, "start") ?? throw Wrong("has an iteration with no start. Add one");
        var restart = Number(iteration, "restart") ?? (Number(iteration, "step") < 0 ? least : most);
        var (step, span) = (Number(iteration, "step") ?? Math.Sign(restart - start), restart - start);
        var passed = (Number(iteration, "initial") ?? start) - start;
        if (span == 0 || Math.Sign(step) != Math.Sign(span))
        {
            throw Wrong("has an iteration whose step does not lead from start to restart. Change one of them");
        }

        decimal[] numbers = [start, restart, start + passed, step];
        if (numbers.Any(number => number < least || number > most || (isWhole && !decimal.IsInteger(number))))
        {
            throw Wrong("has an iteration with a number that does not fit its type. Change the number or the type");
        }

        return () =>
        {
            var offset = ((passed % span) + span) % span;
            passed = offset + step;
            return start + offset;
        };
    }

    public Func<bool> Flag(Random random)
    {
        if (Section("iteration") is { } iteration)
        {
            var last = iteration["start"]?.GetValueKind() != JsonValueKind.True;
            return () => last = !last;
        }

        var odds = (double)(Number(hints, "odds") ?? 0.5m);
        return odds is >= 0 and <= 1
            ? () => random.NextDouble() < odds
            : throw Wrong("has odds outside 0 to 1. Give the share that is true, such as 0.25");
    }

    public Func<int> Length(Random random)
    {
        var (min, max) = LengthBounds();
        return () => random.Next(min, max);
    }

    /// <summary>With a length too, it draws again until a match is of that length.</summary>
    public Func<string>? Pattern(Random random)
    {
        if (Text("regex") is not { Length: > 0 } pattern)
        {
            return null;
        }

        var (min, max) = hints.ContainsKey("length") ? LengthBounds() : (0, int.MaxValue);
        try
        {
            // The generator builds a state for each repeat, and takes a broken pattern for literal text.
            _ = new Regex(pattern);
            var repeats = Repeat().Matches(pattern)
                .Select(repeat => double.Parse(repeat.ValueSpan, CultureInfo.InvariantCulture));
            var matches = pattern.Length <= 1000 && repeats.All(count => count <= 100)
                ? new Fare.Xeger(pattern, random)
                : throw Wrong("has a regex of more than 1,000 letters, or with a repeat of more than 100. Shorten it");
            return () => Enumerable.Range(0, 1000).Select(_ => matches.Generate())
                .FirstOrDefault(match => match.Length >= min && match.Length < max)
                ?? throw Wrong("has a regex that hardly ever gives its length. Remove the length");
        }
        catch (ArgumentException error)
        {
            throw Wrong($"has a regex that is not understood: {error.Message.TrimEnd('.')}");
        }
    }

    [GeneratedRegex(@"(?<=\{([0-9]*,)?)[0-9]+")]
    private static partial Regex Repeat();

    private (int Min, int Max) LengthBounds()
    {
        var (min, max) = hints["length"] switch
        {
            null => (8, 16),
            JsonObject bounds =>
                (Number(bounds, "min") ?? 0, Number(bounds, "max") ?? (Number(bounds, "min") ?? 0) + 16),
            _ => (Number(hints, "length")!.Value, Number(hints, "length")!.Value + 1),
        };
        return min >= 0 && min < max && max <= int.MaxValue
            ? ((int)min, (int)max)
            : throw Wrong("has an impossible length. Give a count, or a min that is less than the max");
    }

    private JsonObject? Section(string name) =>
        hints[name] is null or JsonObject
            ? hints[name] as JsonObject
            : throw Wrong($"has a {name} that is not an object. Put its parts in braces");

    private decimal? Number(JsonObject? section, string name) => section?[name] is not { } node ? null
        : decimal.TryParse(node.ToJsonString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) < 1e20m
            ? number
        : throw Wrong($"has the {name} {node.ToJsonString()}. It must be a number of at most 20 digits");

    /// <summary>A file of JSON values, one after another, beside the schema.</summary>
    private List<JsonNode?> ReadOptions(JsonObject source)
    {
        var name = source["encoding"]?.ToString() is null or "json" && source["file"]?.ToString() is { } named
            ? Path.Combine(Path.GetDirectoryName(file) ?? "", named)
            : throw Wrong(
                "has options that are neither a list nor {\"file\": \"…\", \"encoding\": \"json\"}. "
                + "Write one of these");
        try
        {
            var reader = new Utf8JsonReader(
                System.Text.Encoding.UTF8.GetBytes(File.ReadAllText(name)),
                new JsonReaderOptions { AllowMultipleValues = true });
            var options = new List<JsonNode?>();
            while (reader.Read())
            {
                options.Add(JsonNode.Parse(ref reader));
            }

            return options;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            throw Wrong(
                $"takes its options from {name}, which cannot be read as JSON values: {error.Message.TrimEnd('.')}");
        }
    }
}
