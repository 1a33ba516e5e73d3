namespace LiveInsight.Sources;

/// <summary>One reading of a followed file, from its start or from where an earlier one ended.</summary>
/// <param name="Sample">What <see cref="FileContent.Sample"/> gave before the file was opened.</param>
/// <param name="From">Null from the start.</param>
/// <param name="FinishedAt">When its writer is taken to have finished, if it stays as it is.</param>
internal sealed record FilePass(
    SeenFile File, FileContent Content, ulong? Sample, KnownFile? From, DateTime Now, DateTime FinishedAt,
    bool PausesMidLine)
{
    public bool IsGrowing => Now < FinishedAt;

    /// <summary>Its new name, or the end of its first reading, must be stored even if it has no new line.</summary>
    public bool MustBeRecorded => From is not null && (From.Path != File.Path || From.Record.IsUnsettled);

    public FileRecord FirstRecord() => new(From?.Record.Mark, From?.Record.Hash ?? 0, File.Stamp, File.Source.Reading)
    {
        IsOpenEnded = From?.Record.IsOpenEnded == true,
        PausesMidLine = PausesMidLine,
        RotatedFrom = File.RotatedFrom,
    };

    /// <summary>Null for lines that were appended, which only add.</summary>
    public FileLoad? NewLoad() =>
        From is null || From.Record.IsUnsettled
            ? new FileLoad { ReplacesDates = File.Source.Options.ReplacesDates }
            : null;

    /// <summary>
    /// Null if the file has been replaced: the reader opened it by its name, and may have met the newer one.
    /// </summary>
    public ulong? HashUpTo(FileMark mark)
    {
        var hash = Content.HashOf(mark.Bytes);
        var isReplaced = FileStamp.Of(File.Path) != File.Stamp
            && (!IsGrowing || FileContent.Sample(File.Path, File.Stamp.Length) != Sample);
        return isReplaced ? null : hash;
    }

    public bool IsOpenEnded(FilePart part) => !IsGrowing && !Content.HasLineEndBefore(part.Mark.Bytes);

    /// <summary>One appended line that has no line end, and does not read.</summary>
    public bool MayBeHalfWritten(FilePart part) =>
        From is not null && IsOpenEnded(part) && part.Parcel is { Count: 1, Rejects.Count: 1 };
}
