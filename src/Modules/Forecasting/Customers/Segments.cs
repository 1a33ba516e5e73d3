namespace LiveInsight.Forecasting.Customers;

internal sealed class Segments(
    IStore store, ICustomerSales customers, ISaleDays days, DataVersions versions, IReferenceData reference,
    TimeProvider time) : ISegments, IDisposable
{
    public static readonly string[] Splits = ["product", "brand", "category"];

    private static readonly ListedFacts<Bought> Facts = new(
        [
            ("segment", row => row.Segment),
            ("product", row => row.Product),
            ("brand", row => row.Brand),
            ("category", row => row.Category),
            ("currency", row => row.Currency),
        ],
        [
            ("revenue", rows => Exact.ToDecimal(rows.Sum(row => row.Revenue))),
            ("units", rows => Exact.ToDecimal(rows.Sum(row => row.Units))),
            ("customers", rows => rows.Select(row => row.Customer).Distinct().Count()),
        ]);

    private readonly Memo<Snapshot> memo = new(versions, time, capacity: 1);

    public Task<ResultTable> SalesAsync(
        IReadOnlyList<string> by, string? segment, int? top, CancellationToken cancel) =>
        SalesAsync(by, segment, top, TimeSpan.Zero, cancel);

    public async Task<ResultTable> SalesAsync(
        IReadOnlyList<string> by, string? segment, int? top, TimeSpan staleness, CancellationToken cancel)
    {
        if (by.Except(Splits).FirstOrDefault() is { } unknown)
        {
            throw new UsageException(Nearest.Unknown("dimension", unknown, Splits));
        }

        var snapshot = await ReadAsync(staleness, cancel);
        var query = new Query("segments")
        {
            By = ["segment", .. by, .. snapshot.Bought.Exists(row => row.Currency is not null)
                ? ["currency"]
                : Array.Empty<string>()],
            Where = segment is null ? [] : [new Filter("segment", [snapshot.Known(segment)])],
            Top = top is null or > 0 ? top : throw new UsageException($"top is {top}. Give a whole number from 1."),
        };
        return Facts.Answer(query, snapshot.Bought);
    }

    public async Task<ResultTable> CustomersAsync(string segment, CancellationToken cancel)
    {
        var snapshot = await ReadAsync(TimeSpan.Zero, cancel);
        var name = snapshot.Known(segment);
        var members = snapshot.Members.Where(member => member.Segment.Equals(name, StringComparison.OrdinalIgnoreCase));
        return new ResultTable(["customer", "segment"],
        [
            .. members.OrderBy(member => member.Id, StringComparer.Ordinal)
                .Select(member => new object?[] { member.Id, member.Segment }),
        ]);
    }

    public ResultTable Retention(CancellationToken cancel) =>
        store.Read(reader => Cohorts.Read(reader, customers, days.LastDay(reader)), cancel);

    public void Dispose() => memo.Dispose();

    private Task<Snapshot> ReadAsync(TimeSpan staleness, CancellationToken cancel) =>
        memo.GetAsync(
            "", long.MaxValue, staleness,
            () => store.Read(reader => Read(reader, customers, reference.Current), cancel), cancel);

    private static Snapshot Read(IStoreReader store, ICustomerSales customers, ReferenceSnapshot reference)
    {
        var walkIns = WalkIns.Find(store, customers, DayRange.All);
        var accounts = customers.Accounts(store).FindAll(account => !walkIns.Contains(account.Customer));
        var sales = customers.Spending(store).FindAll(spent => !walkIns.Contains(spent.Customer));
        var names = store.NamesOf(
            sales.SelectMany(row => new[] { row.Customer, row.Product, row.Brand, row.Category, row.Currency })
                .Concat(accounts.Select(entry => entry.Segment)));

        string? Stated(long customer) =>
            reference.Customers.GetValueOrDefault(
                customer)?.FirstOrDefault(value => value.Column == SaleLine.Segment).Text;
        var segments = Segmentation.Assign(
        [
            .. accounts.DistinctBy(account => account.Customer).Select(account => new Account(
                account.Customer, account.Currency,
                Stated(account.Customer) ?? names.GetValueOrDefault(account.Segment),
                account.FirstDay, account.LastDay, account.Visits, account.Revenue)),
        ]);

        // A campaign should also reach listed customers who have bought nothing yet.
        var listed = reference.Tables.Where(table => table.Kind == ReferenceKind.Customers)
            .SelectMany(
                table => table.Rows.Select(row => row.ElementAtOrDefault(table.Columns.ToList().IndexOf("customer"))))
            .Select(id => (Key: NameKey.Of(SaleLine.Customer, id), Id: NameKey.Tidy(id).ToString()))
            .Where(customer => !segments.ContainsKey(customer.Key) && Stated(customer.Key) is not null)
            .DistinctBy(customer => customer.Key);

        // Names are matched without regard to case, so one spelling stands for all.
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string Spelled(string segment) => spellings.TryAdd(segment, segment) ? segment : spellings[segment];
        return new Snapshot(
            [
                .. segments.Select(member => (names[member.Key], Spelled(member.Value))),
                .. listed.Select(customer => (customer.Id, Spelled(Stated(customer.Key)!))),
            ],
            sales.ConvertAll(row => new Bought(
                row.Customer, Spelled(segments[row.Customer]), names.GetValueOrDefault(row.Product),
                names.GetValueOrDefault(row.Brand),
                names.GetValueOrDefault(row.Category), names.GetValueOrDefault(row.Currency), row.Revenue, row.Units)));
    }

    private sealed record Bought(
        long Customer, string Segment, string? Product, string? Brand, string? Category, string? Currency,
        decimal Revenue, decimal Units);

    private sealed record Snapshot(List<(string Id, string Segment)> Members, List<Bought> Bought)
    {
        public string Known(string segment) =>
            Members.Find(member => member.Segment.Equals(segment.Trim(), StringComparison.OrdinalIgnoreCase)).Segment
            ?? throw new NotFoundException(Members.Count == 0
                ? "There are no segments, because no sale names a customer."
                : Nearest.Unknown("segment", segment, Members.Select(member => member.Segment).Distinct()));
    }
}
