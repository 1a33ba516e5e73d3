namespace LiveInsight.Core;

/// <summary>Where a command was typed.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, string WorkingFolder)
{
    /// <summary>Standard error is a screen, so progress can be drawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>A person is typing and reading: no stream is redirected.</summary>
    public bool IsAttended { get; init; }

    /// <summary>Shows an address in the person's browser; false when there is none.</summary>
    public Func<string, bool> OpenBrowser { get; init; } = _ => false;

    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Cancelled once nobody reads <see cref="Out"/> any more.</summary>
    public CancellationToken ReaderGone { get; init; }

    /// <summary>Keeps a name from moving the cursor or recolouring the screen.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    public string FullPath(string path) =>
        path.Length > 0
            ? Path.GetFullPath(path, WorkingFolder)
            : throw new UsageException("A path is empty. Name a file or folder.");

    public void Tell(string message) => Error.WriteLine(string.Join('\n', message.Split('\n').Select(Printable)));
}
