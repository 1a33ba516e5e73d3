using System.Collections;
using System.Reflection;
using Parquet;
using Parquet.Schema;
using Parquet.Serialization;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads Parquet a row group at a time. The library's calls are asynchronous in form only, as the content answers at
/// once.
/// </summary>
internal static class ParquetFile
{
    private static readonly MethodInfo ReadValuesOf = typeof(ParquetFile)
        .GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!;

    public static IEnumerable<NestedRecord> Read(Content content, LimitSettings limits)
    {
        var reader = ParquetReader.CreateAsync(content.Open()).GetAwaiter().GetResult();
        var fields = reader.Schema.Fields;
        var shape = new RecordShape([.. fields.Select(field => field.Name)]);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if (group.RowCount * 16.0 * fields.Count > LimitSettings.Bytes(limits.BlockMb)
                || group.RowGroup.TotalByteSize > LimitSettings.Bytes(limits.BlockMb))
            {
                throw limits.BlockTooLarge();
            }

            if (fields.All(field => field is DataField { IsArray: false }))
            {
                var columns = fields.Cast<DataField>().Select(field => ReadColumn(group, field)).ToList();
                for (var row = 0; row < group.RowCount; row++)
                {
                    yield return new NestedRecord(shape,
                        [.. columns.Select((column, place) => Convert(fields[place], column.GetValue(row)))]);
                }

                continue;
            }

            // Putting nested lists back together is left to the library, which takes more memory.
            foreach (var row in ParquetSerializer.DeserializeUntypedAsync(content.Open(), null, index).GetAwaiter()
                .GetResult().Data)
            {
                yield return Nest(fields, row!);
            }
        }
    }

    private static Array ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return texts;
        }

        return field.ClrType.IsValueType && field.ClrType != typeof(ReadOnlyMemory<byte>)
            ? (Array)ReadValuesOf.MakeGenericMethod(field.ClrType)
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [group, field], null)!
            : new object?[group.RowCount];
    }

    private static Array ReadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var required = new T[group.RowCount];
            group.ReadAsync(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
            return required;
        }

        var optional = new T?[group.RowCount];
        group.ReadAsync(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
        return optional;
    }

    private static NestedRecord Nest(IReadOnlyList<Parquet.Schema.Field> fields, IDictionary<string, object?> values) =>
        new(new RecordShape([.. fields.Select(field => field.Name)]),
            [.. fields.Select(field => Convert(field, values.TryGetValue(field.Name, out var value) ? value : null))]);

    private static object? Convert(Parquet.Schema.Field field, object? value) => (field, value) switch
    {
        (StructField nested, IDictionary<string, object?> values) => Nest(nested.Fields, values),
        (ListField list, IEnumerable items) => items.Cast<object?>().Select(item => Convert(list.Item, item)).ToList(),
        (DataField { SchemaElement: { } element }, DateTime time) =>
            IsInstant(element)
                ? DateTime.SpecifyKind(time, DateTimeKind.Utc)
                : DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        (TimeDataField clock, int or long) => TimeSpan.FromMicroseconds(clock.Precision switch
        {
            TimeUnitPrecision.Millis => System.Convert.ToInt64(value, null) * 1000,
            TimeUnitPrecision.Micros => (long)value,
            _ => (long)value / 1000,
        }),
        (_, ReadOnlyMemory<char> text) => text.ToString(),
        _ => value,
    };

    /// <summary>Older writers state no logical type, and their timestamps are in UTC.</summary>
    private static bool IsInstant(Parquet.Meta.SchemaElement element) => element.LogicalType?.TIMESTAMP?.IsAdjustedToUTC
        ?? (element.Type == Parquet.Meta.Type.INT96
            || element.ConvertedType is Parquet.Meta.ConvertedType.TIMESTAMP_MILLIS
                or Parquet.Meta.ConvertedType.TIMESTAMP_MICROS);
}
