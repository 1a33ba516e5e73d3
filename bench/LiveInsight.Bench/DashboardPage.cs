using System.Diagnostics;

namespace LiveInsight.Bench;

/// <summary>Asks for a sales page's figures with no comparison, without a browser to share the cores with.</summary>
internal static class DashboardPage
{
    private const string Figures = "revenue,transactions,avg_transaction,units,return_rate";

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);

    /// <summary>One refresh of every card. With no dates it covers all time, as the page does when it opens.</summary>
    public static string[] Queries(DateOnly? from = null, DateOnly? to = null, string filter = "")
    {
        var scope = "&where=currency="
            + (from is null ? "" : FormattableString.Invariant($"&from={from:yyyy-MM-dd}&to={to:yyyy-MM-dd}"));
        var within = scope + (filter.Length > 0 ? $"&where={filter}" : "");
        var lastHour = FormattableString.Invariant($"{DateTime.UtcNow.AddHours(-1):yyyy-MM-dd'T'HH:mm}Z");
        return
        [
            "window=day&measures=lines",
            $"by=currency&measures={Figures}{within}",
            $"window=day&measures={Figures}{within}",
            $"by=store&measures=revenue{within}",
            $"by=category&measures=revenue{within}",
            $"by=payment&measures=transactions{within}",
            $"by=country&measures=revenue{scope}",
            $"by=product&measures=revenue,units&top=11{within}",
            $"by=store,time_slot&measures=revenue{within}",
            $"by=weekday,hour&measures=revenue{within}",
            $"window=1m&measures={Figures}&from={lastHour}&where={filter}",
        ];
    }

    /// <summary>
    /// Refreshes the pages in turn until a task ends. Gives, for each page, the milliseconds of each query of each
    /// refresh.
    /// </summary>
    public static async Task<List<double[]>[]> WatchAsync(ServerProcess server, string[][] pages, Task until)
    {
        var timings = Array.ConvertAll(pages, _ => new List<double[]>());
        while (!until.IsCompleted)
        {
            foreach (var (index, page) in pages.Index())
            {
                var times = new List<double>();
                foreach (var query in page)
                {
                    var clock = Stopwatch.StartNew();
                    await server.Http.GetByteArrayAsync($"/api/v1/query/sales?{query}");
                    times.Add(clock.Elapsed.TotalMilliseconds);
                }

                timings[index].Add([.. times]);
                await Task.WhenAny(until, Task.Delay(Rest / pages.Length));
            }
        }

        return timings;
    }
}
