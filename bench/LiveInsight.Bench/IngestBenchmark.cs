using System.Diagnostics;
using System.Globalization;
using DuckDB.NET.Data;
using nietras.SeparatedValues;

namespace LiveInsight.Bench;

internal sealed class IngestBenchmark()
    : Benchmark("ingest", "a whole ingest process beside DuckDB's own batch job, and beside a tenth of the data")
{
    private static readonly string[] Groupings =
    [
        "date_trunc('minute', InvoiceDate)",
        "date_trunc('minute', InvoiceDate), Country",
        "date_trunc('hour', InvoiceDate), StockCode",
        "date_trunc('day', InvoiceDate), Country",
        "StockCode",
        "Country",
        "Country, hour(InvoiceDate) // 6",
        "CustomerID",
    ];

    public override async Task RunAsync(BenchRun run)
    {
        var data = RetailData.Of(run);
        List<Measured> once = [], tenfold = [];
        List<double> peer = [], floor = [];
        for (var repeat = 0; repeat < run.Repeats; repeat++)
        {
            using Sandbox small = new(), large = new();
            once.Add(await Measured.Run(small, "ingest", data.Once));
            tenfold.Add(await Measured.Run(large, "ingest", data.Tenfold));
            var (seconds, expected) = BatchJob(data.Tenfold, large.PathOf("peer.duckdb"));
            peer.Add(seconds);
            floor.Add(BareParse(data.Tenfold, data.Lines * 10));

            var rows = await large.Rows("query", "sales", "--by", "country");
            BenchRun.Agree("the totals by country",
                Digest(rows.Select(row =>
                    (row.Text("country")!, row.Number("revenue"), row.Number("max_line"), row.Number("transactions")))),
                    expected);
        }

        var (ours, single) =
            (BenchRun.Median(tenfold.Select(cost => cost.Seconds)), BenchRun.Median(once.Select(cost => cost.Seconds)));
        var (memory, singleMemory) = (BenchRun.Median(tenfold.Select(cost => cost.PeakMb)),
            BenchRun.Median(once.Select(cost => cost.PeakMb)));
        BenchRun.Report("LiveInsight, ten copies", ours, "s",
            FormattableString.Invariant($"{BenchRun.Median(tenfold.Select(cost => cost.CpuSeconds)):0.0} s of CPU"));
        BenchRun.Report("DuckDB's batch job, ten copies", BenchRun.Median(peer), "s");
        BenchRun.Report("Sep's bare parse, ten copies", BenchRun.Median(floor), "s");
        BenchRun.Report(
            "LiveInsight, one copy", single, "s", FormattableString.Invariant($"{singleMemory:0} MB at its peak"));
        run.AtMost("Time, against DuckDB's", ours / BenchRun.Median(peer), "x", 1);
        run.AtMost("Time, ten copies against one", ours / single, "x", 11);
        run.AtMost("Peak memory, ten copies against one", memory / singleMemory, "x", 2);
        run.AtMost("Peak memory, ten copies", memory, "MB", 1000);
    }

    /// <summary>Runs inside this process, so the peer pays for no launch.</summary>
    private static (double Seconds, string Digest) BatchJob(string file, string database)
    {
        var clock = Stopwatch.StartNew();
        using var connection = new DuckDBConnection($"DataSource={database}");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $$"""
            CREATE TABLE lines AS SELECT * FROM read_csv('{{file}}', header = true, columns = {
                InvoiceNo: 'TEXT', StockCode: 'TEXT', Description: 'TEXT', Quantity: 'INTEGER', InvoiceDate: 'TIMESTAMP',
                UnitPrice: 'DECIMAL(18, 6)', CustomerID: 'TEXT', Country: 'TEXT'});
            {{string.Concat(Groupings.Select((keys, number) => $"""
                CREATE TABLE view{number} AS SELECT {keys}, sum(Quantity * UnitPrice) AS revenue, max(Quantity * UnitPrice) AS largest,
                    count(DISTINCT InvoiceNo) AS invoices FROM lines GROUP BY ALL;
                """))}}
            CHECKPOINT
            """;
        command.ExecuteNonQuery();
        var seconds = clock.Elapsed.TotalSeconds;

        command.CommandText =
            $"SELECT Country, revenue, largest, invoices FROM view{Array.IndexOf(Groupings, "Country")}";
        using var reader = command.ExecuteReader();
        return (seconds, Digest(reader.Cast<System.Data.IDataRecord>()
            .Select(row => (row.GetString(0), row.GetDecimal(1), row.GetDecimal(2), (decimal)row.GetInt64(3)))));
    }

    private static double BareParse(string file, int lines)
    {
        var clock = Stopwatch.StartNew();
        using var reader = Sep.New(',').Reader().FromFile(file);
        var (rows, total) = (0, 0.0);
        foreach (var row in reader)
        {
            (rows, total) = (rows + 1, total + (row[3].Parse<int>() * row[5].Parse<double>()));
        }

        BenchRun.Agree("the number of lines", rows, double.IsFinite(total) ? lines : 0);
        return clock.Elapsed.TotalSeconds;
    }

    private static string Digest(
        IEnumerable<(string Country, decimal Revenue, decimal Largest, decimal Invoices)> rows) =>
        string.Join("; ", rows.Select(row => string.Create(CultureInfo.InvariantCulture,
            $"{row.Country} {row.Revenue:0.######} {row.Largest:0.######} {row.Invoices:0}")).Order());
}
