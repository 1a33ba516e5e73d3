using System.Text.Json;

namespace LiveInsight.Publishing;

internal static class JsonText
{
    public static readonly JsonWriterOptions Options = new() { Encoder = ResultFormats.Json.Encoder };
}
