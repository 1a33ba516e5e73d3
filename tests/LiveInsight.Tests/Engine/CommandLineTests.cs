using System.Net;
using System.Text;

namespace LiveInsight.Tests.Engine;

public sealed class CommandLineTests
{
    private const string Sales =
        "transaction,time,store,country,product,quantity,amount\n1,2025-03-01 10:00,North,Spain,=SUM(A1),2,1234.5\n";

    [Theory]
    [InlineData("qeury sales", "", "Did you mean 'query'?")]
    [InlineData("ingest a.csv --timezon UTC", "", "Did you mean '--timezone'?")]
    [InlineData("query sales --wndow day", "", "Did you mean '--window'?")]
    [InlineData("query sales --window dya", "", "Did you mean 'day'?")]
    [InlineData("query sales --by stoer", "", "Did you mean 'store'?")]
    [InlineData("query sales --from 01/02/2025", "", "Write it as 2025-03-01")]
    [InlineData("query sales --where store", "", "dimension=value")]
    [InlineData("query revenue-by-stor", "", "Did you mean 'revenue-by-store'?")]
    [InlineData("query sales --format xml", "", "table, csv, json")]
    [InlineData("query", "", "liveinsight query --help")]
    [InlineData("ingest a.csv --timezone Europe/Madird", "", "Did you mean 'Europe/Madrid'?")]
    [InlineData("query sales", "prot: 1", "line 1: Unknown setting 'prot'. Did you mean 'port'?")]
    [InlineData("query sales", "port: eighty", "It must be a whole number")]
    [InlineData("query sales", "store:\n  memory_mb: 1", "line 2: store.memory_mb is 1. It must be from 128")]
    [InlineData("query sales", "views:\n  mine:\n    windw: day",
        "line 3: in views.mine: Unknown setting 'windw'. Did you mean 'window'?")]
    [InlineData("query sales", "views:\n  mine:\n    by: [brnd]",
        "views.mine: Unknown dimension 'brnd'. Did you mean 'brand'?")]
    [InlineData("query sales", "views:\n  kpis:\n    by: [brand]", "'kpis' is the name of a built-in view")]
    [InlineData("query sales", "views: [", "not valid YAML")]
    [InlineData("query sales", "database: ${NOT_SET}", "the variable NOT_SET is not set")]
    public async Task A_mistake_is_wrong_usage_and_names_the_mend(string commandLine, string settings, string expected)
    {
        using var sandbox = new Sandbox();
        sandbox.Variables.Clear();
        sandbox.Configure(settings);

        // As a first start that was cut short leaves it: the store is made when a command first needs it.
        sandbox.Write($"liveinsight-data/{DataFiles.Database}", "");

        var outcome = await sandbox.Run(commandLine.Split(' '));
        Assert.Contains(expected, outcome.Error);
        Assert.Equal((2, "", 1), (outcome.Exit, outcome.Out, outcome.Error.TrimEnd().Split('\n').Length));
    }

    [Fact]
    public async Task Every_example_in_the_help_is_a_valid_command_line()
    {
        using var sandbox = new Sandbox();
        Assert.Matches(@"^liveinsight \d+\.\d+\.\d+\n$", (await sandbox.Run("--version")).Out);
        var commands = new Host.CommandCatalog()
            .Parse(["--help"]).RootCommandResult.Command.Subcommands.Cast<CliCommand>().ToList();
        Assert.Contains(commands, command => command.Name == "query");
        foreach (var command in commands)
        {
            Assert.Contains($"liveinsight {command.Examples[0]}", (await sandbox.Run(command.Name, "--help")).Out);
            foreach (var example in command.Examples)
            {
                var words = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(example)
                    .TakeWhile(word => word is not ("|" or "<" or ">"));
                Assert.Equal(command.Name, new Host.CommandCatalog().Parse([.. words]).CommandResult.Command.Name);
            }
        }
    }

    [Fact]
    public async Task Results_print_as_a_table_as_CSV_and_as_JSON()
    {
        using var sandbox = new Sandbox();
        Assert.Contains("There is no data folder", (await sandbox.Run("query", "sales")).Error);
        sandbox.Write("sales.csv", Sales);
        sandbox.Configure(
            "views:\n  north:\n    by: product\n    measures: revenue, units\n    where: { store: north }");
        await sandbox.Json("ingest", "sales.csv");

        Assert.Equal(
            "product    revenue  units\n=SUM(A1)  1,234.50      2\n", (await sandbox.Run("query", "north")).Out);
        Assert.Equal("product,revenue,units\n'=SUM(A1),1234.5,2\n",
            (await sandbox.Run("query", "north", "--format", "csv")).Out);
        Assert.Equal("[\n{\"product\":\"=SUM(A1)\",\"revenue\":1234.5,\"units\":2}\n]\n",
            (await sandbox.Run("query", "north", "--format", "json")).Out);
        Assert.Equal(
            0, Assert.Single(await sandbox.Rows("query", "sales", "--where", "store=x' OR '1'='1")).Number("lines"));
    }

    [Fact]
    public async Task Commands_work_while_a_server_has_the_folder()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        using var stopTail = new CancellationTokenSource();
        var (printed, told) = (new SharedText(), new SharedText());
        var tail = sandbox.Start(["tail"], printed, told, [], null, stopTail.Token);
        await Eventually.True(() => told.ToString().Contains("Waiting for transactions"));

        Assert.Equal(0, (await sandbox.Run(["ingest", "-"], Encoding.UTF8.GetBytes(Sales))).Exit);
        Assert.Equal((await server.Json("/api/v1/query/sales")).GetRawText(),
            (await sandbox.Json("query", "sales")).GetRawText().Replace("\n", ""));
        await Eventually.True(() => printed.ToString().Contains("order"));
        Assert.Matches(@"1 +North +2025-03-01 10:00 \+00:00 +1,234.50 +2 +order", printed.ToString());
        await stopTail.CancelAsync();
        Assert.Equal(0, await tail);

        Assert.Equal(1, (await sandbox.Json("undo", "1")).Number("removed"));
        Assert.Equal("undone", Assert.Single(await sandbox.Rows("deliveries")).Text("state"));
        Assert.Equal(2, (await sandbox.Run("query", "nothing")).Exit);

        var second = await sandbox.Run("serve", "--port", "0");
        Assert.Equal(1, second.Exit);
        Assert.Contains("Another LiveInsight server has", second.Error);
        Assert.Contains("Choose another with --port",
            (await sandbox.Run("serve", "--data", "other", "--port", $"{server.Address.Port}")).Error);
    }

    [Fact]
    public async Task The_API_answers_mistakes_with_problem_details_and_bounds_a_query()
    {
        using var sandbox = new Sandbox();
        sandbox.Variables["LIVEINSIGHT_QUERIES__MAX_ROWS"] = "2";
        await using var server = await sandbox.Serve();
        await server.Submit(
            Line.Submission(
                Enumerable.Range(0, 3).Select(day => new Line(DateTimeOffset.UnixEpoch.AddDays(20_000 + day), 1))));

        foreach (var (path, status, detail) in new[]
        {
            ("/api/v1/query/sale", HttpStatusCode.NotFound, "sales"),
            ("/api/v1/query/sales?by=stor", HttpStatusCode.BadRequest, "store"),
            ("/api/v1/query/sales?window=day", HttpStatusCode.BadRequest, "more than 2 rows"),
            ("/api/v1/rejects?top=x", HttpStatusCode.BadRequest, "top"),
            ("/api/v1/nothing", HttpStatusCode.NotFound, "Not Found"),
        })
        {
            var reply = await server.Http.GetAsync(path);
            Assert.Equal(
                (status, "application/problem+json"), (reply.StatusCode, reply.Content.Headers.ContentType?.MediaType));
            Assert.Contains(detail, await reply.Content.ReadAsStringAsync());
        }

        Assert.True(
            (await server.Json("/openapi/v1.json")).GetProperty("paths").TryGetProperty("/api/v1/query/{name}", out _));
    }
}
