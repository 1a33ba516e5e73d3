namespace LiveInsight.Tests.Alerts;

internal static class SandboxExtensions
{
    /// <summary>A test machine that is short of memory or disk would raise alerts of its own.</summary>
    public static Sandbox WithoutHostAlerts(this Sandbox sandbox)
    {
        sandbox.Variables["LIVEINSIGHT_HEALTH__INTERVAL"] = "0";
        return sandbox;
    }
}
