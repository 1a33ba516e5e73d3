using Conditions =
    System.Collections.Generic.List<System.Collections.Generic.Dictionary<string, System.Collections.Generic.List<string>>>;

namespace LiveInsight.Ingestion;

/// <summary>What a report's definition rests on.</summary>
internal enum Basis
{
    /// <summary>A real export was read, and its totals were checked.</summary>
    Export,

    /// <summary>A real header, as other public code quotes it.</summary>
    Header,

    /// <summary>The vendor's documentation or source code.</summary>
    Vendor,

    /// <summary>Neither a whole header nor a description was at hand to check it against.</summary>
    Unconfirmed,
}

/// <summary>A layout as it is written, under <c>layouts</c> in the settings or in a file of the catalogue.</summary>
internal sealed class LayoutSettings
{
    public string? Title { get; set; }

    /// <summary>Where in the product the report is exported.</summary>
    public string? Export { get; set; }

    public Basis? Basis { get; set; }

    /// <summary>Where the definition comes from.</summary>
    public string? Source { get; set; }

    /// <summary>The columns that it is recognised by. Without any, those of the map.</summary>
    public List<string> Signature { get; set; } = [];

    /// <summary>Nothing beyond the map is guessed, and some of the signature may be missing.</summary>
    public bool Complete { get; set; }

    /// <summary>By language, what each column is called in it.</summary>
    public Dictionary<string, Dictionary<string, string>> Languages { get; set; } = [];

    public Dictionary<string, string> Map { get; set; } = [];

    public Dictionary<string, string> Set { get; set; } = [];

    public RowSettings? Rows { get; set; }

    public DateOrder? DateOrder { get; set; }

    /// <summary>The order of a date with dashes, where the file does not show it.</summary>
    public DayOrder DashedDates { get; set; }

    /// <summary>The same for a date with slashes.</summary>
    public DayOrder SlashedDates { get; set; }

    /// <summary>The columns in order, for files and streams with no header.</summary>
    public List<string> Columns { get; set; } = [];
}

/// <summary>
/// Which rows are what. Each is a list of conditions, and a condition gives the words that some columns hold.
/// </summary>
internal sealed class RowSettings
{
    /// <summary>If there are any, a row that meets no condition at all is rejected.</summary>
    public Conditions Sales { get; set; } = [];

    public Conditions Refunds { get; set; } = [];

    /// <summary>Rows of a transaction that was cancelled or never paid.</summary>
    public Conditions Voids { get; set; } = [];

    /// <summary>Rows that are rejected, such as payouts and fees.</summary>
    public Conditions Neither { get; set; } = [];

    /// <summary>Rows that are asked about if they meet no other condition. It needs some for refunds.</summary>
    public Conditions Doubtful { get; set; } = [];

    /// <summary>Rows that only repeat what others say, and so are no records.</summary>
    public Conditions Repeats { get; set; } = [];

    /// <summary>Rows whose tax is added to the amount, in a report whose other rows have it inside.</summary>
    public Conditions TaxOnTop { get; set; } = [];

    /// <summary>Rows whose whole amount is tax. The map reads it as <c>tax: "[tax of row]"</c>.</summary>
    public Conditions AllTax { get; set; } = [];

    /// <summary>Rows whose unit price is a tip. The map reads it as <c>tip: "[tip of row]"</c>.</summary>
    public Conditions Tips { get; set; } = [];

    /// <summary>The columns that only the first row of an order fills.</summary>
    public List<string> Continued { get; set; } = [];
}
