using ClosedXML.Excel;

namespace LiveInsight.Tests.Files;

public sealed class ShapeTests
{
    [Theory]
    [InlineData("7")]
    [InlineData("")]
    public async Task An_orders_further_rows_take_its_date_and_store(string furtherId)
    {
        var inspected = await Inspected.Of($"""
            Receipt,Date,Store,Product,Qty,Total
            7,2025-03-14 10:00,Quay,Mug,1,9.00
            {furtherId},,,Tray,2,12.00
            {furtherId},,,Spoon,1,1.50
            8,2025-03-15 11:00,Hill,Mug,1,9.00
            """);

        inspected.Has(records: 4, revenue: 31.50m);
        Assert.Equal(
            ("7", "Quay", "2025-03-14 10:00:00"),
            (inspected.Sample[2].Text("transaction"), inspected.Sample[2].Text("store"),
                inspected.Sample[2].Text("time")));
    }

    [Fact]
    public async Task What_stands_beside_nested_lines_counts_once()
    {
        const string Order = """
            {"transaction": "1", "time": "2025-01-01T10:00:00", "tip": 5, "shipping": 7, "fee": 1, "lines": [
                {"sku": "a", "quantity": 1, "unit_price": "some"},
                {"sku": "b", "quantity": 1, "unit_price": 10, "cost": 4},
                {"sku": "c", "quantity": 1, "unit_price": 10, "cost": 4}]}
            """;
        using var sandbox = new Sandbox();
        string[] measures = ["revenue", "tips", "shipping", "fees", "cost"];

        await sandbox.Json("ingest", sandbox.Write("order.json", Order));

        var totals = (await sandbox.Rows("query", "sales", "--measures", string.Join(',', measures)))[0];
        Assert.Equal([20, 5, 7, 1, 8], measures.Select(measure => totals.Number(measure)));
    }

    [Fact]
    public async Task A_reworked_sheet_is_not_added_to_the_one_that_it_was_made_from()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Export").Cell(1, 1).InsertData((object[][])
            [["Date", "Item", "Total"], ["2025-03-14", "Tea", 3], ["2025-03-15", "Bun", 2], ["2025-03-15", "Bun", 2]]);
        book.AddWorksheet("Cleaned").Cell(1, 1).InsertData((object[][])
            [["Day", "Product", "Sales"], ["2025-03-15", "Bun", 2], ["2025-03-14", "Tea", 3]]);
        using var saved = new MemoryStream();
        book.SaveAs(saved);

        var refusal = (await Inspected.Of(saved.ToArray())).Refusal;

        Assert.Contains("Only 'Cleaned' (revenue 5.00): --set sheet=Cleaned", refusal, StringComparison.Ordinal);
        (await Inspected.Of(saved.ToArray(), "--set", "sheet=export")).Has(records: 3, revenue: 7);
        (await Inspected.Of(saved.ToArray(), "--set", "sheet=all")).Has(records: 5, revenue: 12);
    }

    [Fact]
    public async Task A_date_that_is_only_missing_is_not_filled_in() => (await Inspected.Of("""
        Receipt,Date,Product,Qty,Total
        7,2025-03-14 10:00,Mug,1,9.00
        8,,Tray,2,12.00
        9,,Spoon,1,1.50
        """)).Has(records: 1, revenue: 9, rejected: 2);

    [Fact]
    public async Task A_date_that_is_written_once_a_day_holds_for_the_rows_below() => (await Inspected.Of("""
        Date,Product,Qty,Total
        2025-03-14,Mug,1,9.00
        ,Tray,2,12.00
        2025-03-15,Mug,1,9.00
        ,Spoon,1,1.50
        ,Total,5,31.50
        """)).Has(records: 4, revenue: 31.50m);

    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    public async Task Notes_beside_a_sheets_table_are_left_out(int column)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Sales");
        sheet.Cell(1, 1).InsertData(new[] { new[] { "Date", "Product", "Qty", "Total" } });
        sheet.Cell(2, 1).InsertData(Enumerable.Range(14, 6)
            .Select(day => new object[] { new DateTime(2025, 3, day), "Mug", 1, 9.5 }));
        sheet.Cell(column == 5 ? 3 : 1, column).InsertData(new[] { new object[] { "Total", 57 } });
        sheet.Cell(10, column).Value = "Ask about the trays";
        using var saved = new MemoryStream();
        book.SaveAs(saved);

        (await Inspected.Of(saved.ToArray())).Has(records: 6, revenue: 57);
    }

    [Theory]
    [InlineData("Date,Scones,Buns,Tarts,Year\n2025-03-14,3,0,2,2025\n2025-03-15,1,4,,2025\n")]
    [InlineData("Product,2025-03-14,2025-03-15,Total\nScones,3,1,4\nBuns,0,4,4\nTarts,2,,2\nTotal,5,5,10\n")]
    public async Task A_column_for_each_product_or_day_gives_a_line_for_each_cell(string table)
    {
        var inspected = await Inspected.Of(table);

        Assert.Equal((4, 10, 0),
            (inspected.Total.Number("records"), inspected.Total.Number("units"), inspected.Rejected));
        Assert.Equal(("Scones", "2025-03-14 00:00:00"),
            (inspected.Sample[0].Text("product"), inspected.Sample[0].Text("time")));
    }

    [Fact]
    public async Task Cells_that_could_be_units_or_money_are_asked_about()
    {
        const string Table = "Store,14/03/2025,15/03/2025\nQuay,410.20,395.10\nHill,220.75,240.05\n";

        Assert.Contains("--set cells=amount", (await Inspected.Of(Table)).Refusal, StringComparison.Ordinal);
        (await Inspected.Of(Table, "--set", "cells=amount")).Has(records: 4, revenue: 1266.10m);
    }

    [Theory]
    [InlineData("21.00", false)]
    [InlineData("30.00", true)]
    public async Task A_total_row_is_checked_against_the_rows_above(string total, bool differs)
    {
        using var sandbox = new Sandbox();
        var file = sandbox.Write("till.csv",
            $"Date,Product,Qty,Total\n2025-03-14,Mug,1,9.00\n2025-03-15,Tray,2,12.00\nTotal,,3,{total}\n");

        var outcome = await sandbox.Run("ingest", file);

        Assert.Equal((0, differs),
            (outcome.Exit, outcome.Error.Contains("comes to 21, a difference of -9", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_weather_table_is_not_taken_for_products() =>
        Assert.NotNull((await Inspected.Of("Date,Max temp,Humidity,Wind\n2025-03-14,12,80,9\n2025-03-15,14,71,4\n"))
            .Refusal);
}
