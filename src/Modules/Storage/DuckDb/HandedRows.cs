using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DuckDB.NET.Native;
using static DuckDB.NET.Native.NativeMethods;

namespace LiveInsight.Storage;

/// <summary>
/// A batch that SQL can read as a table until this is disposed. DuckDB pulls it a chunk at a time, where its appender
/// would first copy all of it, and a temporary table would do so twice.
/// </summary>
internal sealed unsafe class HandedRows : IDisposable
{
    private const string Function = "handed_rows";

    private static readonly ConcurrentDictionary<long, HandedRows> Open = new();
    private static long lastNumber;

    private readonly long number = Interlocked.Increment(ref lastNumber);
    private readonly ColumnBatch rows;
    private readonly IReadOnlyList<Column> columns;

    public HandedRows(ColumnBatch rows, IReadOnlyList<Column> columns)
    {
        (this.rows, this.columns) = (rows, columns);
        Open[number] = this;
    }

    /// <summary>What stands after <c>FROM</c>.</summary>
    public string Sql => FormattableString.Invariant($"{Function}({number})");

    /// <summary>Once for each time that the database is opened.</summary>
    public static void Register(DuckDBNativeConnection connection)
    {
        var function = TableFunction.DuckDBCreateTableFunction();
        using var whole = LogicalType.DuckDBCreateLogicalType(DuckDBType.BigInt);
        TableFunction.DuckDBTableFunctionSetName(function, Function);
        TableFunction.DuckDBTableFunctionAddParameter(function, whole);
        TableFunction.DuckDBTableFunctionSetBind(function, &Bind);
        TableFunction.DuckDBTableFunctionSetInit(function, &Begin);
        TableFunction.DuckDBTableFunctionSetFunction(function, &Next);
        var state = TableFunction.DuckDBRegisterTableFunction(connection, function);
        TableFunction.DuckDBDestroyTableFunction(ref function);
        if (state != DuckDBState.Success)
        {
            throw new DuckDbCallException($"DuckDB refused the function {Function}.");
        }
    }

    public void Dispose() => Open.TryRemove(number, out _);

    // An exception must not pass through DuckDB's frames, so each callback turns it into the statement's error.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Bind(nint bind)
    {
        try
        {
            using var parameter = TableFunction.DuckDBBindGetParameter(bind, 0);
            var handed = Open[Value.DuckDBGetInt64(parameter)];
            foreach (var column in handed.columns)
            {
                using var type = LogicalType.DuckDBCreateLogicalType(DuckDbChunks.TypeOf(column));
                TableFunction.DuckDBBindAddResultColumn(bind, column.Name, type);
            }

            TableFunction.DuckDBBindSetCardinality(bind, (ulong)handed.rows.Count, true);
            TableFunction.DuckDBBindSetBindData(bind, (nint)handed.number, null);
        }
        catch (Exception error)
        {
            TableFunction.DuckDBBindSetError(bind, error.Message);
        }
    }

    /// <summary>A scan's state is the number of its next row.</summary>
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Begin(nint scan) =>
        TableFunction.DuckDBInitSetInitData(scan, (nint)NativeMemory.AllocZeroed(sizeof(int)), &End);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void End(nint next) => NativeMemory.Free((void*)next);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Next(nint scan, nint output)
    {
        try
        {
            var handed = Open[TableFunction.DuckDBFunctionGetBindData(scan)];
            var next = (int*)TableFunction.DuckDBFunctionGetInitData(scan);
            using var chunk = new DuckDBDataChunk(output);
            *next += DuckDbChunks.Fill(chunk, handed.rows, handed.columns, *next);
        }
        catch (Exception error)
        {
            TableFunction.DuckDBFunctionSetError(scan, error.Message);
        }
    }
}
