using System.Diagnostics;

namespace LiveInsight.Bench;

internal sealed class LaunchBenchmark()
    : Benchmark("launch", "from starting the program to /readyz, on the large data folder")
{
    public override async Task RunAsync(BenchRun run)
    {
        var data = RetailData.Of(run);
        var folder = await data.Loaded(data.Tenfold);
        var seconds = new List<double>();
        for (var repeat = 0; repeat < run.Repeats + 2; repeat++)
        {
            var port = Machine.FreePort();
            var clock = Stopwatch.StartNew();
            using var server = new ServerProcess(folder, "serve", "--port", $"{port}");
            while (!await IsReady(server.Http, port))
            {
                await Task.Delay(server.HasExited ? throw new RefusalException(server.Log) : 10);
            }

            seconds.Add(clock.Elapsed.TotalSeconds);
            server.Signal("TERM");
            await server.WaitForExit();
        }

        run.AtMost("Launch to ready", BenchRun.Median(seconds), "s", 2);
    }

    private static async Task<bool> IsReady(HttpClient http, int port)
    {
        try
        {
            return (await http.GetAsync($"http://127.0.0.1:{port}/readyz")).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
