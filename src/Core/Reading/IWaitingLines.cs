namespace LiveInsight.Core;

/// <summary>The lines of files whose orders have not been loaded.</summary>
internal interface IWaitingLines
{
    /// <summary>A row for each file.</summary>
    ResultTable List();

    void Forget();
}
