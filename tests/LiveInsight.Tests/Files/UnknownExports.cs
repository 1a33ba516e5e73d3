namespace LiveInsight.Tests.Files;

/// <summary>An invented table of a kind that real exports were once misread in.</summary>
/// <param name="Mapping">
/// Fields with the columns that they must be read from; nothing after the sign for one that must not be read.
/// </param>
internal sealed record UnknownExport(string Name, decimal Revenue, string Mapping, string Text);

internal static class UnknownExports
{
    public static readonly UnknownExport[] Read =
    [
        new("A billed total under an abbreviated name", 16.20m, "transaction=Réf.Doc.; tax=Mont.TVA; amount=Mont.Total",
            """
            Date;Réf.Doc.;Désignation;Qté;Prix;Mont.Soumis;Mont.TVA;Mont.Total
            2025-06-02;B7/1;Baguette;2;1,14;2,27;0,13;2,40
            2025-06-02;B7/1;Éclair;1;1,71;1,71;0,09;1,80
            2025-06-02;B7/2;Gâteau;1;14,22;11,37;0,63;12,00
            """),
        new("Glued and plural names", 21m,
            "transaction=ShopOrderNo; product=cake_name; amount=Ventas netas; discount=Descuentos", """
            ShopOrderNo,order_dt,cake_name,Ventas brutas,Descuentos,Ventas netas
            71,2025-06-02,lemon drizzle,10,1,9
            71,2025-06-02,carrot,8,0,8
            72,2025-06-03,lemon drizzle,5,1,4
            """),
        new("A price after the discount that is the line's", 250m,
            "amount=Price_After_Discount; quantity=Number_of_Lessons_Bought", """
            Purchase_Date,Service_Name,Number_of_Lessons_Bought,Price_Per_Lesson,Total_Price,Price_After_Discount
            2025-06-02,Piano,5,20,100,90
            2025-06-03,Cello,4,25,100,100
            2025-06-04,Flute,3,22,66,60
            """),
        new("A payout after fees", 150m, "amount=Gross; fee=-(Fee)", """
            Date,Gross,Fee,Net
            2025-06-02,100.00,-3.20,96.80
            2025-06-03,30.00,-1.17,28.83
            2025-06-04,20.00,-0.88,19.12
            """),
        new("An order's total with shipping, and its payout", 59.40m, "shipping=Postage; fee=Commission", """
            Order No,Date,Order Value,Discount,Postage,Sales Tax,Order Total,Commission,Order Net
            1,2025-06-02,20.00,0,4.00,1.60,25.60,1.10,24.50
            2,2025-06-03,30.00,5.00,4.00,2.00,31.00,1.30,29.70
            3,2025-06-04,10.00,0,0,0.80,10.80,0.50,10.30
            """),
        new("Tax on top at an odd rate", 256.08m, "amount=Line Total; tax=Tax", """
            Date,Item,Qty,Line Total,Tax
            2025-06-02,Ribs,2,90.00,6.03
            2025-06-02,Steak,1,50.00,3.35
            2025-06-03,Wine,2,100.00,6.70
            """),
        new("A tax in two halves", 413m, "tax=CGST + SGST", """
            Bill No,Bill Date,Item,Qty,Rate,CGST,SGST
            1,2025-06-02,Shirt,2,100,18.00,18.00
            2,2025-06-02,Cap,1,50,4.50,4.50
            3,2025-06-03,Belt,1,100,9.00,9.00
            """),
        new("Partial refunds of orders", 55m, "refunded=Amount Refunded", """
            Order ID,Date,Amount,Amount Refunded
            A1,2025-06-02,40.00,15.00
            A2,2025-06-03,30.00,0.00
            A3,2025-06-04,12.00,12.00
            """),
        new("Refunds by the day", 275.50m, "amount=Sales - Refunds", """
            Date,Sales,Refunds
            2025-06-02,140.00,14.50
            2025-06-03,150.00,0.00
            """),
        new("Refunds that are off the total already", 275.50m, "amount=Net Sales; refunded=", """
            Date,Gross Sales,Refunds,Net Sales
            2025-06-02,140.00,14.50,125.50
            2025-06-03,150.00,0.00,150.00
            """),
        new("An id for each line beside the order's", 12m, "transaction=Order ID", """
            Transaction ID,Order ID,Date,Item,Total
            901,51,2025-06-02,Pin,3
            902,51,2025-06-02,Card,4
            903,52,2025-06-02,Pin,5
            """),
        new("A receipt number under a name that says nothing", 15m, "transaction=zq", """
            zq,Date,Item,Total
            T51,2025-06-02 10:00,Pin,3
            T51,2025-06-02 10:00,Card,4
            T52,2025-06-02 10:20,Pin,3
            T53,2025-06-02 11:00,Mug,5
            """),
        new("Orders whose lines leave out their toppings", 89m, "order_total=bill_total + delivery_fee", """
            bill_no,created_at,item,amount,delivery_fee,bill_total
            1,2025-06-02 10:00:01,Tea,10,0,30
            1,2025-06-02 10:00:02,Cake,20,0,30
            2,2025-06-02 11:00:01,Tea,10,0,17
            2,2025-06-02 11:00:09,Bun,5,0,17
            3,2025-06-02 12:00:00,Cake,20,0,20
            4,2025-06-02 13:00:00,Soup,22,0,22
            """),
        new("A few days of one month", 5m, "time=Date",
            "Date,Total\n03/02/2025,1\n03/03/2025,1\n03/04/2025,1\n03/05/2025,1\n03/06/2025,1"),
        new("A stock ledger, whose sales leave", 50m, "quantity=-(Quantity)",
            "Posting Date,Entry Type,Quantity,Sales Amount\n2025-06-02,Sale,-3,30\n2025-06-03,Sale,-2,20"),
        new("Baskets as text", 19.50m, "product=", """
            Date,Description,Total
            2025-06-02,"2 x Mocha, 1 x Bun",9.50
            2025-06-02,Mocha,3.50
            2025-06-03,"1 x Tea, 1 x Bun",6.50
            """),
        new("People's names are no products", 12m, "product=; seller=Cashier", """
            Date,Name,Cashier,Total
            2025-06-02,Ann Example,Kim,3
            2025-06-02,Bo Sample,Kim,4
            2025-06-03,Cy Instance,Lou,5
            """),
        new("A total that repeats, with no receipt number", 97m, "order_total=Till[total]; product=Till[Name]", """
            Till[datetime],Till[total],Till[Name],Till[Quantity]
            2025-06-02 11:05,51,spelt loaf,1
            2025-06-02 11:05,51,bun,2
            2025-06-02 11:05,51,tea,1
            2025-06-02 12:40,17,spelt loaf,1
            2025-06-03 13:10,29,bun,2
            2025-06-03 13:10,29,tea,1
            """),
        new("Lines joined to their payments", 70m, "amount=Total", """
            Receipt,Date,Product,Qty,Total,Payment Method,Payment Amount
            1,2025-06-02 10:00,Vase,1,45,Cash,20
            1,2025-06-02 10:00,Bowl,1,15,Cash,20
            1,2025-06-02 10:00,Vase,1,45,Card,40
            1,2025-06-02 10:00,Bowl,1,15,Card,40
            2,2025-06-02 10:10,Mug,1,10,Cash,10
            """),
        new("Two dates that agree", 7m, "time=Qb",
            "Qa,Qb,Item,Total\n2025-06-02,2025-06-02 10:00,A,3\n2025-06-03,2025-06-03 11:00,B,4"),
        new("A date of sale and one of shipping", 7m, "time=Booked",
            "Shipped,Booked,Total\n2025-06-04,2025-06-02,3\n2025-06-09,2025-06-03,4"),
        new("A date in three columns", 7m, "time=Year + Month + Day",
            "Day,Month,Year,Total\n2,June,2025,3\n3,June,2025,4"),
        new("A date as a number", 7m, "time=k", "k,Total orders,Net sales\n20250602,1,3\n20250603,2,4"),
        new("Units with no money", 0m, "quantity=Units Sold; product=Item",
            "Date,Item,Units Sold\n2025-06-02,Pasta,3\n2025-06-03,Rice,4"),
        new("A payment's status beside the order's", 3m, "status=Order Status + Payment Status", """
            Date,Order Status,Payment Status,Total
            2025-06-02,Completed,Paid,3
            2025-06-02,Cancelled,Paid,4
            2025-06-03,Processing,Failed,5
            """),
        new("A state that is no status", 7m, "status=; region=State",
            "Date,State,Total\n2025-06-02,Goa,3\n2025-06-03,Kerala,4"),
        new("Cost from the profit", 70m, "cost=Sales - Profit",
            "Date,Item,Sales,Profit\n2025-06-02,A,30,6\n2025-06-03,B,40,-2"),
        new("Won in thousands", 13_500m, "amount=판매금액; product=상품명; time=판매일시", """
            판매일시,상품명,수량,판매금액
            2025. 6. 2. 오후 3:09:00,라떼,2,"9,000"
            2025년 6월 3일 오전 9:00,모카,1,"4,500"
            """),
        new("Swedish", 125m, "transaction=Kvittonummer; product=Vara; tax=Moms",
            "Datum;Kvittonummer;Vara;Antal;Pris;Moms;Totalt\n2 maj 2025;1;Te;2;50,00;25,00;125,00"),
        new("Danish", 90m, "discount=Rabat; amount=Beløb",
            "Dato;Varenavn;Antal;Stykpris;Rabat;Beløb\n2025-06-02;Te;2;50,00;10,00;90,00"),
        new("Norwegian", 125m, "store=Butikk; tax=MVA",
            "Dato;Butikk;Antall;Beløp eks. mva;MVA\n2025-06-02;Oslo;2;100,00;25,00"),
        new("A column headed by its currency", 545.25m, "quantity=UN; amount=MXN",
            "Fecha,Centro,UN,MXN,NA\n2025-06-02 10:00,0100,6,507.25,1\n2025-06-02 10:09,0100,1,38,1"),
        new("An order's number beside its sales", 30m, "transaction=SalesOrderNo; amount=Sum",
            "SalesOrderNo,OrderDate,Sum\n100000006,20250602,10\n100000009,20250603,20"),
        new("Refunds as words, and a price after its discount", 117m, "status=refunded; unit_price=post discount price",
            "order id,date,quantity,item,pre discount price,discount cash,post discount price,refunded\n"
                + "A1,2025-06-02,1,Dress,130.00,13.00,117.00,not "
                + "refunded\nA2,2025-06-02,1,Top,75.00,0.00,75.00,refunded"),
        new("Cells that a spreadsheet could not work out", 20m, "amount=Total Spent",
            "Date,Item,Qty,Price,Total Spent\n2025-06-02,A,2,2,4\n2025-06-02,B,4,1,ERROR\n2025-06-02,C,#VALUE!,3,12"),
        new("A tax with no column on top of an order", 199.50m, "order_total=Total",
            "Order ID,Date,Item,Qty,Price,Total\n1,2025-06-02,A,4,5,52.5\n1,2025-06-02,B,1,30,52.5\n"
                + "2,2025-06-02,B,4,30,126\n3,2025-06-02,A,4,5,21"),
        new("A total cost as the only money", 31.50m, "amount=Total_Cost",
            "Date,Total_Items,Total_Cost,Payment_Method\n2025-06-02,3,21.50,Cash\n2025-06-02,1,10,Card"),
        new("A cost that grows with the quantity", 13m, "cost=Cost; unit_cost=",
            "Date,Item,Qty,Total,Cost\n2025-06-02,Tea,1,3,0.60\n2025-06-02,Tea,2,6,1.20\n2025-06-02,Bun,2,4,1.50"),
        new("A cost that stays the same", 13m, "cost=; unit_cost=Cost",
            "Date,Item,Qty,Total,Cost\n2025-06-02,Tea,1,3,0.60\n2025-06-02,Tea,2,6,0.60\n2025-06-02,Bun,2,4,0.75"),
        new("A discount that is taken back", 13m, "amount=Total",
            "Date,Item,Qty,Price,Total\n2025-06-02,A,2,3,6\n2025-06-02,A,-1,3,-3\n2025-06-02,Offer,-1,-10,10"),
        new("A price that its discount's rate shows to be after it", 44_840m, "amount=line_gross",
            "invdate,item,qty,price,disc_pcent,disc_amt,line_gross\n"
                + "2025-06-02,A,8,2470,5,130,19760\n2025-06-02,B,24,1045,5,55,25080"),
        new("A ledger of goods in and out", 70m, "quantity=ÇIKAN MİKTAR; product=STOK İSMİ",
            "STOK İSMİ,TARİH,GİREN MİKTAR,ÇIKAN MİKTAR,MİKTAR,NET TUTAR\nSac,2025-06-02,0,5,-5,50\n"
                + "Sac,2025-06-02,0,1,-1,10\nSac,2025-06-03,0,2,-2,20\nBoru,2025-06-03,9,0,9,400\nSac,2025-06-04,0,-1,1,10"),
        new("An empty column that is named as the total", 30m, "amount=H.JUAL",
            "TANGGAL,NAMA PRODUK,QTY,H.JUAL,SALES\n2025-06-02,Kurma,1,5,\n2025-06-02,Kurma,3,15,\n2025-06-02,Kurma,2,10,"),
        new("Rupiah with a point for thousands", 62_000m, "unit_price=Harga",
            "Tanggal,Nama Produk,Harga,Jumlah\n2025-06-02,Tali,5.000,11\n2025-06-03,Tali,7.000,1"),
        new("Months across, among other columns", 2_100.50m, "amount=amount; currency=Döviz",
            "Haziran - 2025,Mayıs - 2025,Nisan - 2025,Mart - 2025,Şubat - 2025,Ocak - 2025,Ciro,Döviz,Cari hesap kodu\n"
                + "100.50,200,300,400,500,600,2100.50,TL,120.A\n100.50,200,300,400,500,600,2100.50,,"),
        new("Ids that a spreadsheet rounded", 100m, "transaction=",
            "Order Id,Date,Total" + string.Concat(Enumerable.Repeat("\n5E+17,2025-06-02 10:00,5", 20))),
        new("Thai", 580m, "product=ชื่อสินค้า; amount=ยอดรวม",
            "วันที่,ชื่อสินค้า,จำนวน,ราคา,ยอดรวม\n2025-06-02,เสื้อ,2,290,580"),
        new("Dates as headings", 11m, "time=Date; product=Item",
            "Item,Qty,Price,Total\n2025-06-02,,,\nTea,2,3,6\nBun,1,2,2\n,,,8\nDate: 2025-06-03,,,\nTea,1,3,3\n,,,3"),
        new("A bare sum under continued rows", 14m, "product=Item",
            "Date,Item,Qty,Total\n2025-06-02,Tea,2,6\n,Bun,1,2\n2025-06-03,Tea,1,3\n,Jam,1,3\n,,5,14"),
        new("Dates that only the language settles", 9m, "time=Fecha",
            "Fecha,Producto,Cantidad,Importe\n06/10/2025,Pan,1,4\n07/10/2025,Pan,1,5"),
        new("A few ordinary columns of a vendor's report", 10m, "amount=Net Sales",
            "Date,Item,Qty,Net Sales,Event Type\n2025-06-02,Tea,1,8,Market\n2025-06-02,Bun,1,2,Popup"),
        new("Finnish", 12.5m, "product=Tuote; amount=Yhteensä",
            "Päivämäärä;Tuote;Määrä;Yhteensä\n2.6.2025;Kahvi;2;12,50"),
        new("Polish", 24.6m, "amount=Wartość brutto",
            "Data sprzedaży;Nazwa towaru;Ilość;Wartość netto;Wartość brutto\n2 czerwca 2025;Ser;2;20,00;24,60"),
        new("Turkish", 90m, "transaction=FİŞ NO; amount=SATIŞ TUTARI",
            "TARİH;FİŞ NO;ÜRÜN ADI;ADET;SATIŞ TUTARI\n2 Haziran 2025;1;Çay;3;90,00 TL"),
        new("Russian", 270m, "transaction=КодЗаказа; discount=Сумма скидки",
            "ДатаЗаказа;КодЗаказа;Товар;Кол-во;Цена;Сумма скидки;Сумма\n2 июня 2025 г.;1;Чай;3;100;30;270"),
        new("Indonesian", 30_000m, "quantity=jumlah_barang",
            "tanggal,nama_barang,jumlah_barang,harga_satuan\n2025-06-02,Kopi,2,Rp15.000"),
        new("Vietnamese", 50_000m, "product=Tên món; amount=Thành tiền",
            "Ngày,Số hoá đơn,Tên món,Số lượng,Đơn giá,Thành tiền\n2025-06-02,1,Trà,2,25000,50000"),
        new("Chinese", 198m, "transaction=销售订单; channel=销售渠道", "销售日期,销售渠道,销售订单,售价,销售数量\n2025-06-02,门店,18-45,99,2"),
        new("Japanese", 1_100m, "store=店舗名; amount=売上金額(税込)",
            "取引日時,店舗名,商品名,売上金額(税抜),売上金額(税込)\n2025年6月2日 15時09分,北,茶,1000,1100"),
    ];

    /// <summary>Tables that must be refused, with a word of the cause and the revenue that each answer gives.</summary>
    public static readonly (string Text, string Cause, decimal[] Revenues)[] InDoubt =
    [
        ("Date,Item,Total,Tax\n2025-06-02,A,31.70,1.13\n2025-06-03,B,18.20,2.90\n2025-06-04,C,44.00,0.35",
            "include the tax", [93.90m, 98.28m]),
        ("id,created,amount,currency\nch_1,2025-06-02,1250,usd\nch_2,2025-06-02,499,usd", "in cents", [17.49m, 1749]),
        ("Date,Name,Quantity,Cost\n2025-06-02,Fry,2,445\n2025-06-02,Cola,1,200", "Which holds",
            [645, 1090, 6.45m, 10.90m]),
        ("Date,Zq,Enum Value\n2025-06-02,3.67,4\n2025-06-03,4.10,5", "Only its name", [9, 7.77m]),
        ("Date,Item,Total,Mode\n2025-06-02,A,60,Item Invoice\n2025-06-02,B,25,Cancelled", "'Mode'", [85, 60]),
        ("Date,Item,Qty,Price\n2025-06-02,A,2,15k\n2025-06-02,B,1,20k", "not a number", [0]),
        ("Date,Time,TimeZone,Type,Currency,Gross,Fee,Balance\n2025-06-02,10:00,PST,Website Payment,,30,-1,29\n"
            + "2025-06-02,11:00,PST,Donation Payment,,5,0,34\n2025-06-02,12:00,PST,General Card Deposit,,9,0,43",
            "'Donation Payment'", [30, 35]),
        ("Date,Item,Qty,Total" + string.Concat(Enumerable.Repeat("\n2025-06-02,A,-2,6", 10)) + "\n2025-06-03,A,1,3",
            "negative on most", [57, -57]),
        ("Date,Item,Price,Net Earnings\n2025-06-02,A,40,32\n2025-06-03,B,10,7.05", "'Net Earnings' is not",
            [39.05m, 50]),
        ("Date,Item,Quantity,Wholesale Price,Event Inventory\n2025-06-02,A,2,20.50,none\n2025-06-03,B,1,3,none",
            "holds what was paid", [23.50m, 44, 0]),
        ("Date,Total,Tip\n2025-06-02,30,5\n2025-06-03,20,0", "'Tip'", [50, 45]),
        ("Date,Net,Fee\n2025-06-02,28.83,1.17\n2025-06-03,19.12,0.88", "left after", [47.95m, 50]),
        ("Date,Subtotal,Zq,Total\n2025-06-02,30,4.90,34.90\n2025-06-03,20,0,20\n2025-06-04,12,4.90,16.90", "'Zq'",
            [71.80m, 62]),
        ("Date,Item,Qty,Price,Zq\n2025-06-02,A,2,10,17.30\n2025-06-03,B,1,30,29.10", "'Zq' is near", [50, 46.40m]),
        ("Date,Item,Qty,Amount\n2025-06-02,A,1,4\n2025-06-02,A,3,4\n2025-06-03,A,2,4\n2025-06-03,A,5,4", "price of one",
            [16, 44]),
        ("Date,Food Sales,Bar Sales\n2025-06-02,300,90\n2025-06-03,280,70", "differ", [580, 160, 740]),
        ("Date,Cash,Card\n2025-06-02,30,90\n2025-06-03,28,70", "what was paid", [218]),
        ("Date,Vch Type,Total\n2025-06-02,Sales,60\n2025-06-02,Delivery Note,60", "'Delivery Note'", [60, 120]),
        ("Date,Status,Total\n2025-06-02,Paid,60\n2025-06-02,Layby,25", "'Layby'", [60, 85]),
        ("Date,Item,Total,Returned\n2025-06-02,A,60,No\n2025-06-02,B,25,Yes", "'Returned'", [85, 60]),
        ("Date,Net Sales,Returns\n2025-06-02,600,3\n2025-06-03,250,2", "'Returns'", [850, 845]),
        ("Transfer No,Date,Description,Value\nT1,2025-06-02,Tea,10\nT2,2025-06-03,Jam,12", "stock transfers", [22]),
        ("Date,Vendor,Description,Amount\n2025-06-02,Acme,Nails,9\n2025-06-03,Birch,Wood,30", "purchases", [39]),
        ("Date,Description,Amount,Balance\n2025-06-02,Rent,-900,100\n2025-06-03,Payout,300,400", "an account", [-600]),
    ];
}
