using System.Text;

namespace LiveInsight.Tests.Files;

public sealed class CodePageTests
{
    [Fact]
    public async Task An_accent_before_a_separator_never_shifts_the_columns()
    {
        using var sandbox = new Sandbox();
        var random = new Random(1);
        string Word() => new(random.GetItems<char>("abdlSVëüéçôâ", random.Next(3, 9)));

        string[] names = ["Vaë SüdéBaçlôbâ", .. Enumerable.Range(0, 20).Select(_ => $"{Word()} {Word()}é")];
        foreach (var (number, name) in names.Index())
        {
            var text = $"time,product,quantity,amount\n2025-03-01 10:{number:00},{name},2,5\n";
            sandbox.Write($"exports/{number}.csv", Encoding.Latin1.GetBytes(text));
        }

        Assert.Equal(Ledger.Of(names.Length, 0, 0), (await sandbox.Json("ingest", "exports")).AsLedger());
        Assert.Equal(5 * names.Length, Assert.Single(await sandbox.Rows("query", "sales")).Number("revenue"));
    }
}
