using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>
/// Rewrites what Python prints for a dict as JSON. Nothing is evaluated; what is not understood stays, for the JSON
/// reader to refuse.
/// </summary>
internal static partial class PythonText
{
    private static readonly SearchValues<char> WordStarts =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    public static string ToJson(string text)
    {
        var json = new StringBuilder(text.Length + 16);
        for (var index = 0; index < text.Length;)
        {
            if (text[index] is '\'' or '"')
            {
                index = CopyString(text, index, json);
            }
            else if (WordStarts.Contains(text[index]) && Word().Match(text, index) is { Success: true } word)
            {
                json.Append(Translate(word));
                index += word.Length;
            }
            else
            {
                json.Append(text[index] switch { '(' => '[', ')' => ']', var other => other });
                index++;
            }
        }

        return json.ToString();
    }

    [GeneratedRegex(@"\G(?<name>[A-Za-z][\w.]*)(\((?<arguments>[^()]{0,200})\))?")]
    private static partial Regex Word();

    private static string Translate(Match word)
    {
        var name = word.Groups["name"].Value;
        var arguments = word.Groups["arguments"].Value.Split(',', StringSplitOptions.TrimEntries);
        return name[(name.LastIndexOf('.') + 1)..] switch
        {
            "True" => "true",
            "False" => "false",
            "None" or "nan" or "NaN" or "NaT" => "null",
            "u" => "",
            "Decimal" or "int64" or "int32" or "float64" or "float32" when arguments is [var number] =>
                ToJson(number.Trim('\'')),
            "Timestamp" or "UUID" or "str_" when arguments[0] is ['\'', .., '\''] => ToJson(arguments[0]),
            "datetime" or "date" => TimeOf(arguments) ?? word.Value,
            _ => word.Value,
        };
    }

    private static string? TimeOf(string[] arguments)
    {
        var isUtc = arguments[^1] is "tzinfo=datetime.timezone.utc" or "tzinfo=datetime.UTC" or "tzinfo=<UTC>";
        var numbers = isUtc ? arguments[..^1] : arguments;
        string Part(int index, int digits = 2) =>
            numbers.ElementAtOrDefault(index)?.PadLeft(digits, '0') ?? new string('0', digits);
        return numbers.Length >= 3 && numbers.All(number => number.All(char.IsAsciiDigit))
            ? $"\"{Part(0)}-{Part(1)}-{Part(2)} {Part(3)}:{Part(4)}:{Part(5)}.{Part(6, 6)}{(isUtc ? "Z" : "")}\""
            : null;
    }

    private static int CopyString(string text, int start, StringBuilder json)
    {
        json.Append('"');
        for (var index = start + 1; index < text.Length; index++)
        {
            var letter = text[index];
            if (letter == text[start])
            {
                json.Append('"');
                return index + 1;
            }

            if (letter != '\\' || index + 1 == text.Length)
            {
                _ = letter == '"' ? json.Append("\\\"") : letter < ' ' ? json.Append(' ') : json.Append(letter);
            }
            else if (text[++index] == 'U' && index + 8 < text.Length
                && int.TryParse(
                    text.AsSpan(index + 1, 8), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var code)
                && Rune.IsValid(code))
            {
                json.Append(char.ConvertFromUtf32(code));
                index += 8;
            }
            else
            {
                json.Append(text[index] switch { '\'' => "'", 'x' => "\\u00", var other => $"\\{other}" });
            }
        }

        return text.Length;
    }
}
