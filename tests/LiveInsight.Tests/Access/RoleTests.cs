using System.Net;
using System.Text.Json;
using LiveInsight.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Tests.Access;

public sealed class RoleTests
{
    /// <summary>
    /// Opening another route to everyone has to be said here too. Meraki's receiver checks a secret of its own.
    /// </summary>
    private const string OpenRoutes = @"^(/|/assets/.*|/healthz|/readyz|/api/v1/session|.*/meraki.*|.*/webhooks/.*)$";

    private static readonly string[] SetUpRoutes =
        ["/api/v1/settings", "/api/v1/keys", "/api/v1/reports", "/api/v1/readings", "/api/v1/uploads"];

    private static readonly DateTimeOffset Noon = new(2025, 3, 3, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Every_route_admits_exactly_the_roles_that_it_names()
    {
        using var sandbox = Keyed.Sandbox();
        await using var server = await sandbox.Serve();
        var keys = server.Get<IKeys>();
        (string Name, string? Key, Permission[] May, bool IsLimited)[] callers =
        [
            ("no key", null, [], false),
            ("a wrong key", "li_wrong", [], false),
            ("a revoked key", keys.Add("revoked", "admin", []), [], false),
            .. new (string Role, Permission[] May)[]
            {
                ("ingest", [Permission.Ingest]),
                ("read", [Permission.Read]),
                ("admin", [Permission.Ingest, Permission.Read, Permission.Admin]),
            }.SelectMany(role => new (string, string?, Permission[], bool)[]
            {
                (role.Role, keys.Add(role.Role, role.Role, []), role.May, false),
                ($"{role.Role} for one store", keys.Add($"{role.Role}-harbour", role.Role, ["Harbour"]), role.May,
                    true),
            }),
        ];
        keys.Revoke("revoked");
        var routes = server.Get<RouteCheck>().All.ToList();
        Assert.Contains(routes, route => route.RoutePattern.RawText == "/api/v1/query/{name}");

        var faults = new List<string>();
        foreach (var route in routes)
        {
            var (needs, path) = (RouteCheck.NeedsOf(route), PathOf(route.RoutePattern));
            foreach (var method in route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"])
            {
                if (needs.Permission == Permission.None)
                {
                    Assert.Matches(OpenRoutes, route.RoutePattern.RawText);
                    Assert.Equal(await server.Status(method, path, Keyed.AdminKey),
                        await server.Status(method, path, key: null));
                    continue;
                }

                // A store's manager may acknowledge its alerts; a read key changes nothing else.
                var isHarmless = method is "GET" or "HEAD" || path.EndsWith("/acknowledge", StringComparison.Ordinal);
                Assert.True(isHarmless || needs.Permission != Permission.Read, $"A read key may {method} {path}.");
                if (await server.Status(method, path, Keyed.AdminKey, ("Origin", "https://shop.example")) is var foreign
                    && foreign != HttpStatusCode.Forbidden)
                {
                    faults.Add($"{method} {path} from another page: {foreign}");
                }

                var setsUp = SetUpRoutes.Any(start => path.StartsWith(start, StringComparison.Ordinal));
                Assert.True(!setsUp || needs == new RouteAccess(Permission.Admin, HonoursStoreLimit: false), path);
                foreach (var caller in callers)
                {
                    var isAllowed = caller.May.Contains(needs.Permission)
                        && (needs.HonoursStoreLimit || !caller.IsLimited);
                    var status = (int)await server.Status(method, path, caller.Key);
                    if (isAllowed ? status is 401 or 403 : status != (caller.May.Length == 0 ? 401 : 403))
                    {
                        faults.Add($"{method} {path} with {caller.Name}: {status}");
                    }
                }
            }
        }

        Assert.True(faults.Count == 0, $"{string.Join('\n', faults)}\n{server.Log}");
    }

    [Fact]
    public async Task A_key_for_one_store_sees_no_other()
    {
        using var sandbox = Keyed.Sandbox();
        await using var server = await sandbox.Serve();
        await server.Submit(
            Line.Submission(
                new Line(Noon, 5) { Store = "Harbour" }, new Line(Noon, 70) { Store = "Hill" }, new Line(Noon, 900)));
        server.Http.DefaultRequestHeaders.Authorization =
            new("Bearer", await sandbox.AddKey("manager", "read", "harbour"));

        async Task<decimal> Revenue(string query) =>
            (await server.Rows($"/api/v1/query/{query}")).Sum(row => row.Number("revenue"));

        Assert.Equal(5, await Revenue("sales"));
        Assert.Equal(5, await Revenue("kpis"));
        Assert.Equal(5, await Revenue("revenue-by-store?where=store=Hill&where=store=Harbour"));
        Assert.Equal(0, await Revenue("sales?where=store=Hill"));
        Assert.Equal(0, await Revenue("sales?where=store="));
        Assert.Equal(HttpStatusCode.Forbidden, await server.Status("GET", "/api/v1/rejects", key: null));
        Assert.Equal(
            """{"name":"manager","role":"read","stores":["harbour"]}""",
            JsonSerializer.Serialize(await server.Json("/api/v1/session")));

        // Renamed, it is still the manager's, and a till's key for the new name takes the old one.
        var manager = server.Http.DefaultRequestHeaders.Authorization;
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", Keyed.AdminKey);
        await server.Post("/api/v1/settings/references/stores", """[{"store":"Harbour","same_as":"Quay"}]""");
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", await sandbox.AddKey("till", "ingest", "Quay"));
        await server.Post("/api/v1/sales", """{"store":"Harbour","product":"Tea","amount":2}""");
        server.Http.DefaultRequestHeaders.Authorization = manager;
        Assert.Equal((7, 7), (await Revenue("sales"), await Revenue("sales?where=store=Quay")));
    }

    [Fact]
    public async Task A_route_that_names_no_role_stops_the_server()
    {
        using var sandbox = new Sandbox { Adjust = services => services.AddHostedService<ForgetfulModule>() };

        var outcome = await sandbox.Run("serve", "--port", "0");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("The route /forgotten does not say who may use it", outcome.Error, StringComparison.Ordinal);
    }

    private static string PathOf(RoutePattern pattern) => "/" + string.Join('/', pattern.PathSegments.Select(
        segment => string.Concat(segment.Parts.Select(part => part switch
        {
            RoutePatternLiteralPart literal => literal.Content,
            RoutePatternSeparatorPart separator => separator.Content,
            _ => "999",
        }))));

    private sealed class ForgetfulModule : BackgroundService
    {
        public ForgetfulModule(RouteCheck check) => check.Routes!.MapGet("/forgotten", () => "secret");

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }
}
