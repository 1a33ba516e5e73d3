using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace LiveInsight.Ingestion;

/// <summary>Reads one JSON object, or Python dict, into a record.</summary>
internal sealed class JsonRecords(LimitSettings limits)
{
    private readonly Flattener flat = new(limits);
    private readonly JsonReaderOptions options = new()
    {
        MaxDepth = limits.JsonDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip
    };
    private readonly JsonShapes shapes = new();
    private readonly List<Range> values = [];
    private bool hasList;
    private char[] buffer = new char[256];

    public void Read(ReadOnlySpan<byte> text, Record record)
    {
        if (shapes.TryRead(text, record))
        {
            return;
        }

        if (!Utf8.IsValid(text))
        {
            text = Encoding.UTF8.GetBytes(Encodings.Utf8Text.GetString(text));
        }

        // A dict shows itself at its first key, which spares the cost of failing as JSON first.
        var problem = text is [(byte)'{', (byte)'\'', ..] ? "" : TryRead(text, record);
        if (problem is not null
            && TryRead(Encoding.UTF8.GetBytes(PythonText.ToJson(Encoding.UTF8.GetString(text))),
                record) is { } asPython)
        {
            record.Fail(problem.Length > 0 ? problem : asPython);
        }
    }

    /// <summary>Null when it was read. The reader's own message may quote the text, so it is not passed on.</summary>
    private string? TryRead(ReadOnlySpan<byte> text, Record record)
    {
        var json = new Utf8JsonReader(text, options);
        try
        {
            flat.Start();
            values.Clear();
            hasList = false;
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                return "It is not a JSON object. Write each record as {\"name\": value}.";
            }

            ReadObject(ref json, null);
            json.Read();
            flat.Finish(record);
            if (!hasList && record.Count == 1)
            {
                shapes.Learn(text, values, record[0].Header);
            }

            return null;
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return json.CurrentDepth >= limits.JsonDepth - 1
                ? $"It is nested more than {limits.JsonDepth} deep. If that is right, raise limits.json_depth."
                : $"It is not valid JSON after byte {json.BytesConsumed}. Check that it is whole, and its quotes and "
                    + "commas.";
        }
    }

    private void ReadObject(ref Utf8JsonReader json, string? parent)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var path = flat.Path(parent, Text(ref json));
            json.Read();
            switch (json.TokenType)
            {
                case JsonTokenType.StartObject: ReadObject(ref json, path); break;
                case JsonTokenType.StartArray: ReadList(ref json, path); break;
                default: ReadValue(ref json, path); break;
            }
        }
    }

    private void ReadValue(ref Utf8JsonReader json, string path)
    {
        var start = (int)json.TokenStartIndex;
        var quotes = json.TokenType == JsonTokenType.String ? 2 : 0;
        values.Add(start..(start + json.ValueSpan.Length + quotes));
        var cell = json.TokenType == JsonTokenType.Null ? default : Text(ref json);
        flat.Cell(path).Add(cell, isNumber: json.TokenType == JsonTokenType.Number);
    }

    private void ReadList(ref Utf8JsonReader json, string path)
    {
        hasList = true;
        var name = path[(path.LastIndexOf('.') + 1)..];
        if (PaymentList.IsNamed(path))
        {
            flat.Cell(PaymentList.Column).Add(PaymentList.CellOf(ref json));
            return;
        }

        if (!flat.WantsLines
            || !(Vocabulary.IsListOfLines(name, []) || Vocabulary.IsListOfLines(name, FirstKeys(json))))
        {
            json.Skip();
            return;
        }

        flat.StartLines(path);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (json.TokenType == JsonTokenType.StartObject)
            {
                flat.StartLine();
                ReadObject(ref json, path);
            }
            else
            {
                json.Skip();
            }
        }

        flat.EndLines();
    }

    /// <summary>Looks ahead, on a copy of the reader.</summary>
    private static List<string> FirstKeys(Utf8JsonReader json)
    {
        var keys = new List<string>();
        if (json.Read() && json.TokenType == JsonTokenType.StartObject)
        {
            for (; json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
            {
                keys.Add(json.GetString()!);
            }
        }

        return keys;
    }

    private ReadOnlySpan<char> Text(scoped ref Utf8JsonReader json)
    {
        if (json.ValueSpan.Length > buffer.Length)
        {
            buffer = new char[json.ValueSpan.Length * 2];
        }

        return buffer.AsSpan(
            0, json.ValueIsEscaped ? json.CopyString(buffer) : Encoding.UTF8.GetChars(json.ValueSpan, buffer));
    }
}
