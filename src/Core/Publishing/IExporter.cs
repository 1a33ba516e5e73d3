namespace LiveInsight.Core;

internal enum FileFormat
{
    Parquet,
    Jsonl,
}

/// <param name="Address">A folder, <c>s3://bucket/path</c> or <c>gs://bucket/path</c>.</param>
/// <param name="WorkingFolder">What a relative folder starts from.</param>
/// <param name="Only">Kinds of history and views; empty for all.</param>
internal sealed record Export(
    string Address, string WorkingFolder, FileFormat Format, DayRange Days, IReadOnlyList<string> Only);

internal interface IExporter
{
    /// <summary>Writes files laid out as the archive's, and gives how many files and rows each folder got.</summary>
    Task<ResultTable> ExportAsync(Export export, CancellationToken cancel);
}
