using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LiveInsight.Tests.Sources;

public enum SqlKind
{
    Postgres,
    MariaDb,
}

/// <summary>A till's own database, on a real server.</summary>
internal sealed class TillDatabase(SqlKind kind)
{
    public string Url { get; } = kind == SqlKind.Postgres
        ? PostgresServer.Shared.NewDatabase()
        : MariaDbServer.Shared.NewDatabase();

    public DbConnection Connect() =>
        kind == SqlKind.Postgres ? PostgresServer.Shared.Connect(Url) : MariaDbServer.Shared.Connect(Url);

    public void Run(string sql)
    {
        using var connection = Connect();
        connection.Run(sql);
    }

    public void CreateSales() => Run($"""
        CREATE TABLE sales (
            id SERIAL PRIMARY KEY, transaction VARCHAR(20), time {(kind == SqlKind.Postgres ? "TIMESTAMP" : "DATETIME")},
            store VARCHAR(20), product VARCHAR(20), amount DECIMAL(10, 2))
        """);
}

internal static class SourceChecks
{
    public const string Header = "transaction,time,store,product,amount\n";

    /// <summary>A CSV line whose amount is its number, so that a total tells which lines it holds.</summary>
    public static string Csv(int number) => $"T{number},2025-03-01T10:00:00,Harbour,Tea,{number}.00\n";

    public static string Json(int number) =>
        $$"""{"transaction":"T{{number}}","time":"2025-03-01T10:00:00","store":"Harbour","amount":{{number}}}""";

    public static async Task<decimal> Revenue(this TestServer server) =>
        (await server.Rows("/api/v1/query/sales")).Sum(row => row.Number("revenue"));

    public static Task Reaches(this TestServer server, decimal revenue) => Eventually.Equal(revenue, server.Revenue);

    public static async Task<Ledger> Ledger(this TestServer server) => (await server.Json("/api/v1/ledger")).AsLedger();

    public static ComponentStatus? Part(this TestServer server, string name) =>
        server.Get<StatusBoard>().All.FirstOrDefault(part => part.Component == name);

    public static async Task<string> Complaint(this TestServer server, string name)
    {
        ComponentStatus? part = null;
        await Eventually.True(() => (part = server.Part(name))?.Condition == Condition.Degraded);
        return part!.Detail;
    }

    public static void Run(this DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    public static async Task<TcpClient> Dial(int port, string text = "")
    {
        var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        await client.Send(text);
        return client;
    }

    public static ValueTask Send(this TcpClient client, string text) =>
        client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(text));

    /// <summary>Closes the sending side, and gives the reply.</summary>
    public static async Task<string> Finish(this TcpClient client)
    {
        using (client)
        {
            var reader = new StreamReader(client.GetStream());
            client.Client.Shutdown(SocketShutdown.Send);
            return await reader.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(2));
        }
    }
}
