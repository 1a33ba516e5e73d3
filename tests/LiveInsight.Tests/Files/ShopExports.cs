namespace LiveInsight.Tests.Files;

/// <summary>An invented export in the manner of some till or web shop, with what that till billed.</summary>
internal sealed record ShopExport(string Name, int Lines, decimal Revenue, decimal Tax, decimal Units, string Text)
{
    public int Rejected { get; init; }

    /// <summary>Lines of a cancelled transaction, which are accepted and in no total.</summary>
    public int Voided { get; init; }
}

internal static class ShopExports
{
    public static readonly ShopExport[] All =
    [
        new("German till, gross prices and a rate", 3, 31.27m, 3.99m, 6, """
            Kassenbericht Filiale Nord
            Zeitraum: 13.03.2025 - 14.03.2025

            Bon-Nr.;Datum;Uhrzeit;Art.-Nr.;Bezeichnung;Menge;Einzelpreis brutto;MwSt-Satz;MwSt;Netto;Brutto;Zahlart
            1001;13.03.2025;08:15;007;Brötchen;4;1,07;7;0,28;4,00;4,28;Bar
            1001;13.03.2025;08:15;120;Kaffee;1;21,42;19;3,42;18,00;21,42;Bar
            1002;14.03.2025;09:00;130;Käse;1;5,57;5,5;0,29;5,28;5,57;EC
            Summe;;;;;6;;;3,99;27,28;31,27;
            """),
        new("French invoices, before and with tax", 3, 1573.20m, 262.20m, 6, """
            N° facture;Date de vente;Désignation;Qté;PU HT;Remise (%);Total HT;Taux TVA;Total TTC;Mode de paiement
            F-1;15 janv. 2025;Chaise;4;25,00 €;10;90,00 €;20;108,00 €;CB
            F-1;15 janv. 2025;Table;1;1 200,00 €;0;1 200,00 €;20;1 440,00 €;CB
            F-2;3 févr. 2025;Lampe;1;21,00 €;0;21,00 €;20;25,20 €;Espèces
            """),
        new("Spanish tickets, base and tax with no price", 3, 160.60m, 25.60m, 6, """
            Fecha;Nº Ticket;Tienda;Artículo;Uds.;Base imponible;Cuota IVA;Total
            21/02/2025 10:00;1;Centro;Aceite;2;20,00;2,00;22,00
            21/02/2025 10:05;2;Centro;Sartén;1;110,00;23,10;133,10
            22/02/2025 11:00;3;Centro;Pan;3;5,00;0,50;5,50
            """),
        new("Brazilian sales with a cancelled one", 2, 2554.80m, 0, 4, """
            Data da Venda;Cupom;Loja;Descrição;Qtde;Valor Unitário;Desconto;Valor Total;Forma de Pagamento;Situação
            13/05/2025;55;Matriz;Geladeira;1;R$ 2.599,90;R$ 99,90;R$ 2.500,00;Pix;Concluída
            13/05/2025;56;Matriz;Panela;3;R$ 19,90;R$ 4,90;R$ 54,80;Dinheiro;Concluída
            14/05/2025;57;Matriz;Panela;1;R$ 19,90;R$ 0,00;R$ 19,90;Dinheiro;Cancelada
            """) { Voided = 1 },
        new("Italian receipts with an unsigned return", 3, 60m, 0, 2, """
            Data|Ora|Scontrino|Tipo|Articolo|Q.tà|Prezzo|Sconto %|Importo
            18/04/2025|9.30|1|Vendita|Camicia|2|50,00|20|80,00
            18/04/2025|10.15|2|Vendita|Calze|1|20,00|0|20,00
            19/04/2025|16.45|3|Reso|Camicia|1|50,00|20|40,00
            """),
        new("Dutch lines with a tax rate alone", 2, 35.10m, 5.10m, 3, """
            Datum;Bonnummer;Omschrijving;Aantal;Prijs excl. btw;Btw %
            14-06-2025;1;Boek;1;€ 10,-;9
            15-06-2025;2;Lamp;2;€ 10,-;21
            """),
        new("Card reader, where the price is the line's", 4, 24.50m, 0, 8, """
            Date,Type,Transaction ID,Payment Method,Quantity,Description,Currency,Price (Gross)
            "14 Mar 2025, 09:12",Sale,TA1,Visa ****4242,1,Latte,GBP,3.50
            "14 Mar 2025, 09:20",Sale,TA2,Cash,3,Latte,GBP,10.50
            "14 Mar 2025, 09:31",Sale,TA3,Cash,2,Latte,GBP,7.00
            "14 Mar 2025, 09:40",Sale,TA4,Cash,2,Scone,GBP,3.50
            """),
        new("Receipts by item, with gross and net sales", 3, 21.60m, 1.60m, 3, """
            Date,Receipt number,Receipt type,Category,SKU,Item,Quantity,Gross sales,Discounts,Net sales,Cost of goods,Gross profit,Taxes,Store,Cashier name,Customer name,Status
            3/14/25 9:12 AM,1-1001,Sale,Drinks,10001,Mocha,3,15.00,0.00,15.00,3.00,12.00,1.20,Main,Till 1,,Closed
            3/14/25 1:40 PM,1-1002,Sale,Food,10002,Wrap,1,12.50,2.50,10.00,4.00,6.00,0.80,Main,Till 1,,Closed
            3/15/25 12:05 AM,1-1003,Refund,Drinks,10001,Mocha,-1,-5.00,0.00,-5.00,-1.00,-4.00,-0.40,Main,Till 1,,Closed
            """),
        new("Web shop with the order's total on every line", 4, 93.50m, 8.50m, 6, """
            Order Number,Order Status,Order Date,Email (Billing),Cart Discount Amount,Order Shipping Amount,Order Total Amount,Order Total Tax Amount,SKU,Item Name,Quantity,Item Cost,Price
            501,Completed,2025-02-03 10:00,a@example.com,5.00,4.00,53.50,4.50,A,Mug,2,3.00,10.00
            501,Completed,2025-02-03 10:00,a@example.com,5.00,4.00,53.50,4.50,B,Teapot,1,9.00,30.00
            502,Processing,2025-02-04 11:00,b@example.com,0,4.00,48.00,4.00,A,Mug,1,3.00,10.00
            502,Processing,2025-02-04 11:00,b@example.com,0,4.00,48.00,4.00,C,Tray,2,5.00,15.00
            503,Failed,2025-02-04 12:00,c@example.com,0,4.00,15.00,1.00,A,Mug,1,3.00,10.00
            """) { Voided = 1 },
        new("A plain Total that repeats for the order", 5, 81m, 6m, 7, """
            Order ID,Date,Item,Qty,Price,Tax,Total
            1,2025-01-05,Pen,2,5.00,2.40,32.40
            2,2025-01-05,Ink,1,25.00,2.80,37.80
            1,2025-01-05,Pad,1,20.00,2.40,32.40
            2,2025-01-05,Pen,2,5.00,2.80,37.80
            3,2025-01-06,Clip,1,10.00,0.80,10.80
            """),
        new("Rows for the sale, its lines and its payment", 2, 34.50m, 4.50m, 3, """
            Date,Receipt Number,Line Type,Customer Code,Quantity,Subtotal,Sales Tax,Discount,Total,Paid,Details,Register,Status,Sku
            2025-04-01 10:00:00,9,Sale,WALKIN,3,30.00,4.50,0,34.50,,2 X Cap + 1 X Pin,Main,CLOSED,
            2025-04-01 10:00:00,9,Sale Line,,2,24.00,3.60,0,27.60,,Cap,Main,,C1
            2025-04-01 10:00:00,9,Sale Line,,1,6.00,0.90,0,6.90,,Pin,Main,,P1
            2025-04-01 10:00:00,9,Payment,,,,,,,34.50,Cash,Main,,
            """),
        new("Marketplace report, where item-price is the line's", 3, 63.60m, 3.60m, 6, """
            amazon-order-id	purchase-date	order-status	product-name	sku	quantity	currency	item-price	item-tax	shipping-price
            111-1	2025-03-01T10:00:00+00:00	Shipped	Cable	C-1	1	USD	10.00	0.60	3.99
            111-2	2025-03-01T11:00:00+00:00	Shipped	Cable	C-1	3	USD	30.00	1.80	0.00
            111-3	2025-03-02T11:00:00+00:00	Shipped	Cable	C-1	2	USD	20.00	1.20	0.00
            """),
        new("Restaurant checks with tips in the total", 3, 97.20m, 7.20m, 0, """
            Check #,Opened,Server,Subtotal,Tax,Tip,Total
            1,03/14/2025 6:05 PM,S1,40.00,3.20,8.00,51.20
            2,03/14/2025 7:15 PM,S2,20.00,1.60,0.00,21.60
            3,03/14/2025 8:00 PM,S1,30.00,2.40,5.00,37.40
            """),
        new("Line totals before a sales tax", 3, 173.19m, 13.20m, 6, """
            Sale Date,Ticket,Item,Qty,Unit Price,Line Total,Sales Tax
            2025-05-01,1,Hammer,2,19.99,39.98,3.30
            2025-05-01,2,Saw,1,75.01,75.01,6.19
            2025-05-02,3,Nails,3,15.00,45.00,3.71
            """),
        new("Line totals that include VAT", 3, 159.99m, 26.66m, 6, """
            Sale Date,Ticket,Item,Qty,Unit Price,Line Total,VAT
            2025-05-01,1,Hammer,2,19.99,39.98,6.66
            2025-05-01,2,Saw,1,75.01,75.01,12.50
            2025-05-02,3,Nails,3,15.00,45.00,7.50
            """),
        new("A total before the discount and one after", 3, 147m, 0, 6, """
            Date,Product,Units,Price,Total,Discount,Payable
            2025-05-01,A,2,20,40,0.1,36
            2025-05-01,B,1,80,80,0.25,60
            2025-05-02,C,3,17,51,0,51
            """),
        new("Amount is the quantity", 3, 19.40m, 0, 9, """
            Date,Article,Amount,Price,Sum
            2025-05-01,Milk,2,1.20,2.40
            2025-05-01,Eggs,6,2.50,15.00
            2025-05-02,Salt,1,2.00,2.00
            """),
        new("A language that is not known", 3, 187.50m, 0, 6, """
            Dátum napja;Termék;Darab;Egységár;Összesen
            13.1.2025;Kahvi;2;6,25;12,50
            14.1.2025;Pannu;1;145,00;145,00
            15.1.2025;Muki;3;10,00;30,00
            """),
        new("Amounts in cents", 2, 17.50m, 0, 3, """
            created_at,order_id,item_name,qty,unit_price_cents,total_cents
            1740823200000,a,Tea,2,250,500
            1740823260000,b,Cake,1,1250,1250
            """),
        new("Indian invoice with a final net amount", 2, 147500m, 22500m, 3, """
            Bill No,Bill Date,Item Name,Qty,Rate,Taxable Value,GST Amount,Net Amount
            B1,15-Aug-25,Laptop,1,"₹1,20,000.00","₹1,20,000.00","₹21,600.00","₹1,41,600.00"
            B2,16-Aug-25,Mouse,2,"₹2,500.00","₹5,000.00",₹900.00,"₹5,900.00"
            """),
        new("An API's page of orders with nested lines", 3, 66m, 6m, 4, """
            {"count": 2, "orders": [
              {"id": 1, "created_at": "2025-03-01T10:00:00Z", "currency": "eur", "total_price": "49.00", "total_tax": "4.00", "total_discounts": "10.00", "shipping": "5.00",
               "customer": {"id": 7, "email": "a@example.com"}, "tags": ["x"],
               "line_items": [{"sku": "A", "name": "Mug", "quantity": 2, "price": "10.00"}, {"sku": "B", "name": "Pot", "quantity": 1, "price": "30.00"}]},
              {"id": 2, "created_at": "2025-03-01T11:00:00Z", "currency": "eur", "total_price": "22.00", "total_tax": "2.00", "total_discounts": "0.00", "shipping": "0.00",
               "customer": {"id": 8, "email": "b@example.com"}, "tags": [],
               "line_items": [{"sku": "C", "name": "Tray", "quantity": 1, "price": "20.00"}]}
            ], "next": null}
            """),
        new("A total with tax that no column states", 2, 75.60m, 0, 3, """
            Date,Item,Qty,Price,Subtotal,Total
            2025-05-01,A,2,20,40,43.20
            2025-05-01,B,1,30,30,32.40
            """),
        new("Totals before and with tax, and no tax", 2, 84m, 0, 3, """
            Date;Article;Qté;PU HT;Montant HT;Montant TTC
            13/05/2025;A;2;20,00;40,00;48,00
            13/05/2025;B;1;30,00;30,00;36,00
            """),
        new("Payments with tips and the processor's fees", 3, 54m, 4m, 0, """
            Date,Time,Gross Sales,Discounts,Net Sales,Tax,Tip,Total Collected,Fees,Net Total,Transaction ID,Event Type
            2025-03-08,09:00:00,$10.00,$0.00,$10.00,$0.80,$2.00,$12.80,-$0.43,$12.37,a,Payment
            2025-03-08,09:10:00,$25.00,$0.00,$25.00,$2.00,$0.00,$27.00,-$0.80,$26.20,b,Payment
            2025-03-08,09:20:00,$15.00,$0.00,$15.00,$1.20,$1.00,$17.20,-$0.55,$16.65,c,Payment
            """),
        new("Restaurant items with line prices and a void", 3, 47.52m, 3.52m, 6, """
            Location,Order #,Sent Date,Order Date,Menu Item,Gross Price,Discount,Net Price,Qty,Tax,Void?
            Pier,1,3/14/25 6:05 PM,3/14/25 6:00 PM,Taco,8.00,0.00,8.00,1,0.64,false
            Pier,2,3/14/25 6:15 PM,3/14/25 6:10 PM,Taco,24.00,4.00,20.00,3,1.60,false
            Pier,3,3/14/25 6:25 PM,3/14/25 6:20 PM,Taco,16.00,0.00,16.00,2,1.28,false
            Pier,4,3/14/25 6:35 PM,3/14/25 6:30 PM,Taco,8.00,0.00,8.00,1,0.64,true
            """) { Rejected = 1 },
        new("An accountant's sheet", 2, 51_370m, 0, 2_618.5m, """
            Segment,Product, Units Sold , Manufacturing Price , Sale Price , Gross Sales , Discounts ,  Sales , COGS ,Date,Month Name,Year
            Government,Bike," $1,618.50 ", $3.00 , $20.00 ," $32,370.00 ", $-   ," $32,370.00 "," $16,185.00 ",1/15/2014,January,2014
            Midmarket,Bike," $1,000.00 ", $3.00 , $20.00 ," $20,000.00 "," $1,000.00 "," $19,000.00 "," $10,000.00 ",6/1/2014,June,2014
            """),
        new("A mall's list by category, with line prices", 4, 3_118.45m, 0, 11, """
            invoice_no,customer_id,gender,age,category,quantity,price,payment_method,invoice_date,shopping_mall
            I1,C1,Female,28,Clothing,5,1500.4,Credit Card,5/8/2022,North
            I2,C2,Male,21,Clothing,1,300.08,Cash,24/10/2021,South
            I3,C3,Male,20,Clothing,4,1200.32,Cash,9/11/2021,South
            I4,C4,Male,66,Books,1,117.65,Cash,16/05/2021,North
            """),
        new("Wholesale, under names of its own", 3, 352.08m, 0, 20, """
            Invoice/Item Number,Date,Store Number,Store Name,Item Description,Pack,State Bottle Cost,State Bottle Retail,Bottles Sold,Sale (Dollars),Volume Sold (Liters)
            S1,11/20/2015,2191,Corner,Gin,6,11.62,17.43,6,$104.58,4.5
            S2,11/21/2015,2205,Market,Rum,12,12.50,18.75,2,$37.50,1.5
            S3,11/16/2015,3549,Quay,Rye,24,11.67,17.50,12,$210.00,9
            """),
        new("Discount and tax as rates, confirmed by the total", 3, 213.30m, 26.80m, 6, """
            OrderID,OrderDate,ProductName,Quantity,UnitPrice,Discount,TaxRate,TotalAmount
            1,2025-01-05,A,2,50,0.1,0.1,99.00
            2,2025-01-05,B,1,70,0.05,0.2,79.80
            3,2025-01-06,C,3,10,0,0.15,34.50
            """),
        new("Shopify with tax in the prices and a refund", 3, 24m, 4m, 1, """
            Name,Financial Status,Currency,Subtotal,Shipping,Taxes,Total,Discount Amount,Created at,Lineitem quantity,Lineitem name,Lineitem price,Refunded Amount,Lineitem discount
            #1,paid,GBP,24.00,3.00,4.00,27.00,6.00,2025-11-02 10:15:00 +0000,1,Scarf,30.00,0.00,6.00
            #2,refunded,GBP,12.00,3.00,2.00,15.00,0.00,2025-11-02 11:15:00 +0000,1,Socks,12.00,15.00,0.00
            #3,voided,GBP,12.00,0.00,2.00,12.00,0.00,2025-11-02 12:15:00 +0000,1,Socks,12.00,0.00,0.00
            """) { Voided = 1 },
    ];
}
