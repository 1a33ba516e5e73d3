using System.Text;
using LiveInsight.Ingestion;
using Record = LiveInsight.Ingestion.Record;

namespace LiveInsight.Tests.Files;

public sealed class JsonShapeTests
{
    private static readonly string[] Shapes =
    [
        """{"a":@,"b":@}""", """{ "a" : @ , "b" : {"c": @, "é": @} }""", """{"a":@,"a":@,"b":{},}""",
        """{"a":@ /* note */,"b\"":@}""", """{"a":@,"items":[{"sku":@}]}""", "{'a': @, 'b': @}", "{}",
    ];

    private static readonly string[] Values =
    [
        "0", "-0", "12", "-12.50", "1e3", "1.5E-2", "007", "1.", ".5", "-", "+1", "true", "false", "null", "nul",
            "None",
        "\"\"", "\" Tea \"", "\"茶 🍵\"", "\"a\\\"b\\\\\"", "\"caf\\u00e9\"", "\"\\ud83c\"", "\"\\x\"", "\"a\tb\"",
        "\",\\\"b\\\":\"", "\"open", "\"open\\", "{\"d\":1}", "[1]", "",
    ];

    [Fact]
    public void A_reader_that_knows_shapes_reads_every_record_as_a_new_one_does()
    {
        var (random, seasoned) = (new Random(1), new JsonRecords(new LimitSettings()));
        for (var round = 0; round < 3000; round++)
        {
            var parts = Shapes[round / 50 % Shapes.Length].Split('@');
            var json = parts[0] + string.Concat(parts.Skip(1).Select(part => random.GetItems(Values, 1)[0] + part));
            var bytes = Encoding.UTF8.GetBytes(json);
            if (random.Next(10) == 0)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            Assert.Equal(
                $"{json}: {Read(new JsonRecords(new LimitSettings()), bytes)}", $"{json}: {Read(seasoned, bytes)}");
        }
    }

    [Fact]
    public void A_shape_that_was_seen_once_takes_other_values_of_any_type()
    {
        var (shapes, record) = (new JsonShapes(), new Record());
        shapes.Learn("""{"a":1,"b":"x"}"""u8, [5..6, 11..14], new Header(["a", "b"]));

        Assert.True(shapes.TryRead("""{"a":"caf\u00e9","b":-2.5}"""u8, record));
        Assert.Equal(["café", "-2.5"], record[0].ToArray());
        record.Start(0);
        Assert.False(shapes.TryRead("""{"b":1,"a":"x"}"""u8, record));
    }

    private static string Read(JsonRecords reader, byte[] json)
    {
        var record = new Record();
        reader.Read(json, record);
        var cells = Enumerable.Range(0, record.Count).Select(index => record[index]).SelectMany(row =>
            row.ToArray().Select((cell, column) => $"{row.Header.Names[column]}={cell} {row.IsNumber(column)}"));
        return $"{record.Count} {record.Problem} {string.Join('|', cells)}";
    }
}
