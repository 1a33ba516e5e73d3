using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Core;

internal static class TableResults
{
    /// <summary>A table as JSON, or for <c>format=csv</c> or <c>xlsx</c> as a download.</summary>
    public static IResult Of(ResultTable table, string? format, string fileName)
    {
        if (format is null or "" or "json")
        {
            return Results.Json(table, ResultFormats.Json);
        }

        if (format == "xlsx")
        {
            return new Workbook(new Sheet(fileName, table));
        }

        if (format != "csv")
        {
            throw new UsageException(Nearest.Unknown("format", format, ["json", "csv", "xlsx"]));
        }

        // The byte-order mark makes Excel read the file as UTF-8.
        var csv = new MemoryStream();
        using (var writer = new StreamWriter(csv, Encoding.UTF8, leaveOpen: true))
        {
            ResultFormats.WriteCsv(table, writer);
        }

        csv.Position = 0;
        return Results.File(csv, "text/csv; charset=utf-8", $"{fileName}.csv");
    }

    private sealed class Workbook(Sheet sheet) : IResult
    {
        public async Task ExecuteAsync(HttpContext http)
        {
            var bytes =
                await http.RequestServices.GetRequiredService<ISpreadsheets>().WriteAsync([sheet], http.RequestAborted);
            await Results.File(bytes, ISpreadsheets.MediaType, $"{sheet.Name}.xlsx").ExecuteAsync(http);
        }
    }
}
