namespace LiveInsight.Core;

/// <summary>Reads files of every supported format and layout.</summary>
internal interface IFileReader
{
    /// <summary>
    /// The files to read at a path, in name order: the file itself, or a folder's data files at any depth.
    /// </summary>
    IReadOnlyList<string> FilesAt(string path);

    /// <summary>
    /// A quick look, for loading reference data before the sales beside it. False for a file that cannot be read.
    /// </summary>
    bool HoldsReference(string path, ReadOptions options);

    /// <summary>Works out how to read a file.</summary>
    /// <param name="growing">The file is still being written: a last line with no line end is left for later.</param>
    /// <exception cref="RefusalException">It cannot be read with certainty.</exception>
    IOpenFile Open(string path, ReadOptions options, bool growing = false);

    /// <summary>The same for standard input or an upload.</summary>
    IOpenFile Open(Stream content, string name, ReadOptions options);

    /// <summary>Reads a request's body as a file would be read, except that records need no time.</summary>
    /// <param name="origin">Seeds <see cref="EventColumns.Origin"/>; equal for a retry of the same request.</param>
    Parcel ReadBody(ReadOnlyMemory<byte> body, ReadOptions options, long origin);
}

internal interface IOpenFile : IDisposable
{
    /// <summary>The reference tables that it holds; usually none.</summary>
    IReadOnlyList<ReferenceTable> References { get; }

    /// <summary>What the user should hear of, such as a sheet that was passed over.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Its events, from the start or from after an earlier part's mark.</summary>
    IEnumerable<FilePart> Read(FileMark? after = null);
}

/// <param name="Progress">From 0 to 1.</param>
internal sealed record FilePart(Parcel Parcel, FileMark Mark, double Progress)
{
    /// <summary>Some lines before its mark are still being sorted, so reading cannot go on from there.</summary>
    public bool IsInSort { get; init; }
}

/// <summary>Where reading can go on, provided that the file's first <paramref name="Bytes"/> are unchanged.</summary>
/// <param name="State">The reader's own; store it as it is.</param>
internal sealed record FileMark(long Bytes, string State);
