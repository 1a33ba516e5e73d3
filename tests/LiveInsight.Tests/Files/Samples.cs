using System.IO.Compression;
using System.Text;
using Avro;
using Avro.File;
using Avro.Generic;
using ClosedXML.Excel;
using DuckDB.NET.Data;

namespace LiveInsight.Tests.Files;

/// <summary>Makes files in the binary formats, with other libraries than those that read them.</summary>
internal static class Samples
{
    public const string Csv = "time,sku,quantity,amount\n2025-03-01 10:00,007,2,5.50\n2025-03-02 11:30,8,1,4.25\n";

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] members)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in members)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    /// <summary>The two sales on a sheet each, between notes and a summary of them.</summary>
    public static byte[] Workbook()
    {
        using var book = new XLWorkbook();
        void Sheet(string name, params object[][] rows) => book.AddWorksheet(name).Cell(2, 2).InsertData(rows);
        object[] header = ["Date", "Time", "SKU", "Qty", "Total"];
        Sheet("Notes", ["Exported by", "the till"], ["Checked", "yes"]);
        Sheet("Week 1", ["Sales"], header, [new DateTime(2025, 3, 1), new TimeSpan(10, 0, 0), 7, 2, 5.5],
            ["Total", "", "", 2, 5.5]);
        Sheet("Week 2", header, ["2025-03-02", "11:30", "8", "1", "4.25"]);
        Sheet("By day", ["Date", "Total"], [new DateTime(2025, 3, 1), 5.5], [new DateTime(2025, 3, 2), 4.25]);
        book.Worksheet("Week 1").Cell(4, 4).Style.NumberFormat.Format = "000";
        var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    public static byte[] Parquet(bool nested = false)
    {
        using var sandbox = new Sandbox();
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        var columns = nested ? "t AS time, [{'sku': sku, 'quantity': quantity, 'amount': amount}] AS lines"
            : "t::DATE AS date, t::TIME AS time, sku, quantity, amount, NULL::DOUBLE AS tax";
        command.CommandText = $"""
            COPY (SELECT {columns} FROM (VALUES (TIMESTAMP '2025-03-01 10:00', '007', 2, 5.50), (TIMESTAMP '2025-03-02 11:30', '8', 1, 4.25)) v(t, sku, quantity, amount))
            TO '{sandbox.PathOf("sales.parquet")}'
            """;
        command.ExecuteNonQuery();
        return File.ReadAllBytes(sandbox.PathOf("sales.parquet"));
    }

    public static byte[] Avro(Codec.Type codec)
    {
        var schema = (RecordSchema)Schema.Parse("""
            {"type": "record", "name": "Sale", "fields": [{"name": "time", "type": "string"}, {"name": "sku", "type": ["null", "string"]},
             {"name": "quantity", "type": "int"}, {"name": "amount", "type": "double"}]}
            """);
        var bytes = new MemoryStream();
        using (var writer =
            DataFileWriter<GenericRecord>.OpenWriter(new GenericDatumWriter<GenericRecord>(schema), bytes,
            Codec.CreateCodec(codec)))
        {
            foreach (var values in (object[][])[["2025-03-01 10:00", "007", 2, 5.5],
                ["2025-03-02 11:30", "8", 1, 4.25]])
            {
                var record = new GenericRecord(schema);
                values.Index().ToList().ForEach(value => record.Add(value.Index, value.Item));
                writer.Append(record);
                writer.Sync();
            }
        }

        return bytes.ToArray();
    }
}
