using System.Text;
using System.Text.Json;

namespace LiveInsight.Tests.Files;

/// <summary>What the real <c>inspect</c> command says of a file.</summary>
internal sealed record Inspected(JsonElement Report)
{
    public string? Refusal => Report.Text("refusal");

    public long Rejected => Report.GetProperty("rejected").GetInt64();

    public JsonElement[] Sample => [.. Report.GetProperty("sample").EnumerateArray()];

    public JsonElement[] Totals => [.. Report.GetProperty("totals").EnumerateArray()];

    /// <summary>The totals of a file that must be readable, and of one kind and currency.</summary>
    public JsonElement Total
    {
        get
        {
            Assert.True(Refusal is null && Totals.Length == 1, Report.ToString());
            return Totals[0];
        }
    }

    public static Task<Inspected> Of(string text, params string[] args) => Of(Encoding.UTF8.GetBytes(text), args);

    public static async Task<Inspected> Of(byte[] bytes, params string[] args)
    {
        using var sandbox = new Sandbox();
        return await Of(sandbox, bytes, args);
    }

    public static async Task<Inspected> Of(Sandbox sandbox, byte[] bytes, params string[] args)
    {
        var outcome = await sandbox.Run(["inspect", sandbox.Write("export.dat", bytes), "--format", "json", .. args]);
        Assert.True(outcome.Out.Length > 0, outcome.Error);
        var inspected = new Inspected(JsonElement.Parse(outcome.Out)[0]);
        Assert.Equal(inspected.Refusal is null ? 0 : 1, outcome.Exit);
        return inspected;
    }

    public void Has(long records, decimal revenue, long rejected = 0) =>
        Assert.True((Total.Number("records"), Total.Number("revenue"), Rejected) == (records, revenue, rejected),
            Report.ToString());
}
