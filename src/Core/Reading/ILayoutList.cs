namespace LiveInsight.Core;

/// <summary>The layouts that are recognised: the catalogue of reports, and the user's own.</summary>
internal interface ILayoutList
{
    ResultTable List();

    /// <summary>The catalogue's file for a layout, which can be copied into the settings.</summary>
    string Definition(string name);
}
