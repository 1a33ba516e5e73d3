using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LiveInsight.Tests.Dashboard;

public sealed class UploadPageTests
{
    private const string Export = """
        date,product,amount,xq
        01/02/2025,Tea,3.50,Harbour
        02/03/2025,<b>Cake</b>,4.25,Hill
        03/04/2025,Scone,<i>lots</i>,Hill
        04/05/2025,Tea,3.50,Hill
        05/06/2025,Tea,3.50,Harbour

        """;

    [Fact]
    public async Task Doubts_are_questions_with_buttons_and_the_answers_are_kept()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await using var tab = await Browser.Open(server, "?page=upload");
        const string Header = "Date,Status,Total,Tip\n";
        var file = sandbox.Write("june.csv", $"{Header}2025-06-02,Paid,30,5\n2025-06-03,Layby,20,0\n");

        await tab.Page.Locator("input[type=file]").SetInputFilesAsync(file);

        await Expect(tab.Card("Preview")).ToContainTextAsync("Does 'Total' include 'Tip'?");
        await Expect(tab.Card("Preview")).ToContainTextAsync("revenue 25.00");
        await Expect(tab.Card("Preview")).Not.ToContainTextAsync("--");
        await tab.AssertAccessible();
        await tab.Button("Yes, take that off").ClickAsync();
        await Expect(tab.Card("Preview")).Not.ToContainTextAsync("include 'Tip'");
        await tab.Button("Yes, count them").ClickAsync();
        await tab.Button("Load this file").ClickAsync();
        await Expect(tab.Card("Loaded")).ToBeVisibleAsync();

        await tab.Page.Locator("input[type=file]")
            .SetInputFilesAsync(sandbox.Write("july.csv", $"{Header}2025-07-02,Layby,12,2\n"));
        await Expect(tab.Card("Preview")).ToContainTextAsync("Revenue moves by");
        await tab.Button("Load this file").ClickAsync();
        await Expect(tab.Card("Loaded")).ToContainTextAsync("july.csv");
        Assert.Equal(55, (await server.Rows("/api/v1/query/sales")).Single().Number("revenue"));
    }

    [Fact]
    public async Task A_dropped_file_is_previewed_corrected_loaded_and_undone()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await using var tab = await Browser.Open(server, "?page=upload");
        await Expect(tab.Page.GetByText("Drop a file here")).ToBeVisibleAsync();

        await tab.Page.EvaluateAsync(
            """
            (text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], 'till.csv'));
              const drop = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
              document.querySelector('.upload-zone').dispatchEvent(drop);
            }
            """,
            Export);

        // Nothing in the file says whether days or months come first.
        await Expect(tab.Card("Preview")).ToContainTextAsync("cannot be loaded yet");
        await Expect(tab.Button("Load this file")).ToBeDisabledAsync();
        await tab.Page.GetByLabel("Layout", new() { Exact = true }).SelectOptionAsync("online-retail");
        await Expect(tab.Card("Preview")).ToContainTextAsync("online-retail");
        await tab.Button("Reset all").ClickAsync();
        await Expect(tab.Card("Preview")).Not.ToContainTextAsync("online-retail");
        await tab.Page.GetByLabel("Date order").SelectOptionAsync("dmy");
        await Expect(tab.Card("Preview")).ToContainTextAsync("14.75");
        await Expect(tab.Card("Columns")).ToContainTextAsync("Not used, and not stored: xq");
        await tab.Page.GetByLabel("Add a field").SelectOptionAsync("store");
        await tab.Page.GetByLabel("Column for store").SelectOptionAsync(new SelectOptionValue { Label = "xq" });
        await Expect(tab.Card("First records")).ToContainTextAsync("Harbour");
        await Expect(tab.Card("First records")).ToContainTextAsync("<b>Cake</b>");
        await tab.AssertAccessible();
        Assert.Equal(default, (await server.Json("/api/v1/ledger")).AsLedger());

        await tab.Button("Load this file").ClickAsync();
        await Expect(tab.Card("Loaded").Locator("dd")).ToHaveTextAsync(["5", "4", "0", "1"]);
        var february = await server.Rows("/api/v1/query/sales?by=store&from=2025-02-01&to=2025-02-02");
        Assert.Equal(("Harbour", 3.5m), (february.Single().Text("store"), february.Single().Number("revenue")));

        await tab.Page.GetByText("See the sales").ClickAsync();
        await Expect(tab.Kpi("Revenue")).ToHaveTextAsync("14.75");
        await tab.Page.GetByText("See why").ClickAsync();
        await Expect(tab.Card("Rejected rows")).ToContainTextAsync("line 4");
        await Expect(tab.Card("Rejected rows")).ToContainTextAsync("<i>lots</i>");

        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Imports", Exact = true }).ClickAsync();
        await tab.Page.SetViewportSizeAsync(390, 900);
        await Expect(tab.Button("Undo import 1")).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab.AssertAccessible();
        await tab.Button("Undo import 1").ClickAsync();
        await tab.Button("Cancel").ClickAsync();
        Assert.Equal("loaded", (await server.Rows("/api/v1/deliveries")).Single().Text("state"));
        await tab.Button("Undo import 1").ClickAsync();
        await tab.Button("Undo it").ClickAsync();
        await Expect(tab.Card("Imports")).ToContainTextAsync("Undone");
        Assert.Equal(0, (await server.Rows("/api/v1/query/sales")).Single().Number("revenue"));
    }
}
