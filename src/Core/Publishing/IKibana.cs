namespace LiveInsight.Core;

internal interface IKibana
{
    /// <summary>The Kibana at an address from the command line, with the configured credentials.</summary>
    IOutsideService At(string url);
}
