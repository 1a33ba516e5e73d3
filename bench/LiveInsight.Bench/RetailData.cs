using System.Globalization;

namespace LiveInsight.Bench;

/// <summary>
/// A year of an online shop as one CSV file, and the same ten times over with distinct invoice numbers.
/// </summary>
internal sealed class RetailData : IDisposable
{
    private const string Header = "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country";
    private const int GeneratedLines = 541_909;

    private readonly Sandbox files = new();
    private readonly Dictionary<string, Sandbox> loaded = [];

    private RetailData(BenchRun run)
    {
        var real = run.Data is null ? null : Path.Combine(run.Data, "online-retail");
        var year = Directory.Exists(real)
            ? Directory.GetFiles(real, "*.csv").Order().SelectMany(file => File.ReadLines(file).Skip(1))
            : Generate();
        var lines = year.Take(run.Scaled(GeneratedLines)).ToList();
        Lines = lines.Count;
        File.WriteAllLines(Once, lines.Prepend(Header));
        File.WriteAllLines(Tenfold,
            Enumerable.Range(0, 10).SelectMany(copy => lines.Select(line => line.Insert(line.IndexOf(','), $"{copy}")))
                .Prepend(Header));
        Console.WriteLine(FormattableString.Invariant(
            $"({(Directory.Exists(real) ? "Online Retail" : "generated")}: {Lines:N0} lines a copy)"));
    }

    public int Lines { get; }

    public string Once => files.PathOf("once.csv");

    public string Tenfold => files.PathOf("tenfold.csv");

    public static RetailData Of(BenchRun run) => run.Shared(() => new RetailData(run));

    /// <summary>A data folder that holds one of the files.</summary>
    public async Task<Sandbox> Loaded(string file)
    {
        if (!loaded.TryGetValue(file, out var sandbox))
        {
            await Measured.Run(sandbox = loaded[file] = new Sandbox(), "ingest", file);
        }

        return sandbox;
    }

    public void Dispose()
    {
        foreach (var sandbox in loaded.Values.Append(files))
        {
            sandbox.Dispose();
        }
    }

    /// <summary>About as many invoices, products, customers and countries as the real year has.</summary>
    private static IEnumerable<string> Generate()
    {
        var random = new Random(1);
        int Skewed(int count) => (int)(count * Math.Pow(random.NextDouble(), 2.5));

        for (var invoice = 0; ; invoice++)
        {
            var time = new DateTime(2010, 12, 1, 8, 0, 0).AddDays(invoice / 71)
                .AddMinutes((invoice % 71 * 9) + random.Next(9));
            var (customer, isReturn) = (Skewed(4400), random.Next(7) == 0);
            for (var line = isReturn ? random.Next(1, 4) : random.Next(1, 48); line > 0; line--)
            {
                var sku = Skewed(4000);
                yield return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{(isReturn ? "C" : "")}{500_000 + invoice},{10_000 + sku},PAINTED GARDEN ARTICLE "
                    + $"{sku},{(isReturn ? -1 : 1) * (1 + Skewed(24))},{time:yyyy-MM-dd HH:mm:ss},{0.19m + (sku % 97 * 0.1m)},{12_000 + customer}.0,Country {(customer % 10 == 0 ? customer / 10 % 38 : 0)}");
            }
        }
    }
}
