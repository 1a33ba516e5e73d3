using LiveInsight.Setup;

namespace LiveInsight.Tests.Setup;

public sealed class ProposalTests
{
    [Theory]
    [InlineData("DOTCOM POSTAGE", "shipping")]
    [InlineData("Shipping & Handling", "shipping")]
    [InlineData("Frais de port", "shipping")]
    [InlineData("Gift Card - $25", "gift card")]
    [InlineData("Dotcomgiftshop Gift Voucher £20.00", "gift card")]
    [InlineData("Bank Charges", "fee")]
    [InlineData("Manual", "fee")]
    [InlineData("Coffee", null)]
    [InlineData("French carriage lantern", null)]
    [InlineData("Delivery van toy", null)]
    [InlineData("Gift card holder", null)]
    [InlineData("Manual grinder", null)]
    public void Only_a_name_that_says_nothing_else_is_proposed(string name, string? kind) =>
        Assert.Equal(kind, Proposals.KindOf(name));

    [Fact]
    public async Task A_note_on_one_line_does_not_make_goods_a_fee()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        await server.Post(
            "/api/v1/sales", "sku,product,amount\nA1,Mug,4\nA1,Mug,5\nA1,Adjustment,-4\nP,Express postage,3\n",
            "text/csv");

        var proposed = (await server.Json($"{Admin.Settings}/proposals")).GetProperty("products");

        Assert.Equal("P", proposed.EnumerateArray().Single().Text("sku"));
    }

    [Fact]
    public async Task What_is_proposed_can_be_marked_or_dismissed_and_leaves_the_takings_alone()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var receipts = Enumerable.Range(1, 40)
            .Select(number => $"{number},2025-03-03 09:00,Harbour,Tea,{(number <= 6 ? number : 0)},2\n");
        await server.Post(
            "/api/v1/sales",
            $"transaction,time,store,product,customer,amount\n{string.Concat(receipts)}"
            + "41,2025-03-03 09:00,Harbor,Express postage,1,90\n"
            + "42,2025-03-03 09:00,Harbour,Samples,2,1\n",
            "text/csv");
        const string References = $"{Admin.Settings}/references";

        var proposed = await server.Json($"{Admin.Settings}/proposals");
        await server.Post($"{References}/products",
            """[{"product":"express postage","kind":"shipping"},{"product":"Samples","kind":"goods"}]""");
        await server.Post($"{References}/customers", """[{"customer":"0","walk_in":"true"}]""");
        await server.Post($"{References}/stores", """[{"store":"Harbor","same_as":"Harbour"}]""");

        Assert.Equal(["Express postage", "Samples"],
            proposed.GetProperty("products").EnumerateArray().Select(item => item.Text("product")));
        Assert.Equal("0", proposed.GetProperty("customers").EnumerateArray().Single().Text("customer"));
        Assert.Equal(
            """{"products":[],"customers":[]}""", (await server.Json($"{Admin.Settings}/proposals")).ToString());
        Assert.Equal(171, await server.Revenue("where=store=Harbour"));
        Assert.Equal(90, await server.Revenue("where=kind=shipping"));
        Assert.Equal(0, await server.Revenue("where=customer=0"));
        Assert.Contains(
            "itself merged", await server.RefusalOf(
                $"{References}/stores", """[{"store":"Harbour","same_as":"Harbor"}]"""), StringComparison.Ordinal);

        await server.Post($"{References}/stores", """[{"store":"Harbor","same_as":null}]""");
        await server.Post($"{References}/customers", """[{"customer":"0","walk_in":"false"}]""");
        Assert.Equal((90, 68), (await server.Revenue("where=store=Harbor"), await server.Revenue("where=customer=0")));
    }
}
