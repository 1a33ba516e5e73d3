using System.Text.Json;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Kafka;

public sealed class GeneratorTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("int", """ "iteration": {"start": 0, "restart": 10, "step": 3}""", "0 3 6 9 2")]
    [InlineData("long", """ "iteration": {"start": 3, "restart": 0, "initial": 2}""", "2 1 3 2 1")]
    [InlineData(
        "int", """ "iteration": {"start": 2147483645}""", "2147483645 2147483646 2147483645 2147483646 2147483645")]
    [InlineData("double", """ "iteration": {"start": 0, "restart": 1, "step": 0.25}""", "0 0.25 0.5 0.75 0")]
    [InlineData("boolean", """ "iteration": {"start": true}""", "True False True False True")]
    [InlineData("string", """ "iteration": {"start": 8}, "prefix": "T", "suffix": "." """, "T8. T9. T10. T11. T12.")]
    public void An_iteration_counts_and_wraps(string type, string hints, string expected) => Assert.Equal(
        expected, string.Join(' ', Generate(type, hints, 5)
            .Select(value =>
                value.ValueKind == JsonValueKind.Number ? ResultFormats.Text(value.GetDouble()) : $"{value}")));

    [Fact]
    public void Random_values_keep_to_their_hints()
    {
        Assert.Equal([-1, 0, 1],
            Generate("int", """ "range": {"min": -1, "max": 2}""").Select(value => value.GetInt32()).Distinct()
                .Order());
        Assert.All(Generate("double", ""), value => Assert.InRange(value.GetDouble(), 0, 0.999999999));
        Assert.All(Generate("float", """ "range": {"min": 2.5, "max": 2.75}"""),
            value => Assert.InRange(value.GetDouble(), 2.5, 2.7499));
        Assert.InRange(Generate("string", """ "options": ["a", "a", "a", "b"], "prefix": "x" """)
            .Count(value => value.GetString() == "a"), 700, 800);
        Assert.InRange(Generate("boolean", """ "odds": 0.1""").Count(value => value.GetBoolean()), 70, 130);
        Assert.Equal([2, 3], Generate("string", """ "length": {"min": 2, "max": 4}""")
            .Select(value => value.GetString()!.Length).Distinct()
            .Order());
        Assert.Equal(Enumerable.Range(8, 8),
            Generate("string", "").Select(value => value.GetString()!.Length).Distinct().Order());
        Assert.All(Generate("array\", \"items\": \"long", """ "length": 3"""),
            value => Assert.Equal(3, value.GetArrayLength()));
        Assert.All(Generate("string", """ "regex": "User_[1-9]{2}(-x)?" """),
            value => Assert.Matches("^User_[1-9]{2}(-x)?$", value.GetString()));

        sandbox.Write("names.json", "\"Ann\"\n\"Bo\"\n");
        Assert.Equal(["Ann", "Bo"], Generate("string", """ "options": {"file": "names.json", "encoding": "json"}""")
            .Select(value => value.GetString()).Distinct().Order());
    }

    [Fact]
    public void Every_type_is_generated_as_Avro_that_Apaches_reader_takes()
    {
        var generator = RecordGenerator.Open(sandbox.Write("all.avsc", """
            {"type": "record", "name": "All", "fields": [
              {"name": "a", "type": ["null", "int", "long", "float", "string", {"type": "record", "name": "Inner", "fields": [{"name": "b", "type": "bytes"}]}]},
              {"name": "c", "type": {"type": "map", "values": {"type": "array", "items": "Inner"}}},
              {"name": "d", "type": {"type": "enum", "name": "Size", "symbols": ["S", "L"]}}, {"name": "e", "type": {"type": "fixed", "name": "Four", "size": 4}},
              {"name": "f", "type": {"type": "bytes", "logicalType": "decimal", "precision": 6, "scale": 2, "arg.properties": {"range": {"min": -5, "max": 5}}}},
              {"name": "g", "type": {"type": "string", "logicalType": "uuid"}}]}
            """), seed: 3);
        var schema = Avro.Schema.Parse(generator.Schema);
        using var encoder = new JsonToAvro();
        for (var round = 0; round < 100; round++)
        {
            var json = generator.NextJson();
            var bytes = new MemoryStream(encoder.Convert([], generator.Avro, json));
            var record = new Avro.Generic.GenericDatumReader<Avro.Generic.GenericRecord>(schema, schema)
                .Read(null!, new Avro.IO.BinaryDecoder(bytes));
            Assert.Equal((JsonElement.Parse(json).Number("f"), bytes.Length),
                ((decimal)(Avro.AvroDecimal)record["f"], bytes.Position));
        }
    }

    [Theory]
    [InlineData("int", """ "rnage": {}""", "Did you mean 'range'?")]
    [InlineData("int", """ "range": {"min": 5, "max": 5}""", "min must be less than max")]
    [InlineData("int", """ "range": {"max": 3000000000}""", "must fit the type")]
    [InlineData("int", """ "options": [1], "range": {"min": 1}""", "both options and range")]
    [InlineData("int", """ "options": [1, "two"]""", "\"two\", which is no int")]
    [InlineData("int", """ "options": []""", "no options")]
    [InlineData("int", """ "iteration": {"start": 0, "restart": 5, "step": -1}""", "does not lead")]
    [InlineData("boolean", """ "odds": 2""", "odds outside")]
    [InlineData("string", """ "regex": "[a-" """, "regex")]
    [InlineData("string", """ "length": 1000000000""", "smaller length")]
    [InlineData("array\", \"items\": \"Row", "", "its own record")]
    [InlineData("nothing", "", "not an Avro schema")]
    public void A_wrong_schema_is_refused_by_its_file_and_cause(string type, string hints, string cause)
    {
        var message = Assert.Throws<RefusalException>(() => Generate(type, hints, 1)).Message;
        Assert.Contains("row.avsc", message);
        Assert.Contains(cause, message);
    }

    public void Dispose() => sandbox.Dispose();

    private List<JsonElement> Generate(string type, string hints, int count = 1000)
    {
        var schema =
            $$"""{"type": "record", "name": "Row", "fields": [{"name": "value", "type": {"type": "{{type}}", "arg.properties": { {{hints}} } } }]}""";
        var generator = RecordGenerator.Open(sandbox.Write("row.avsc", schema), seed: 1);
        return
        [
            .. Enumerable.Range(0, count).Select(_ => JsonElement.Parse(generator.NextJson()).GetProperty("value")),
        ];
    }
}
