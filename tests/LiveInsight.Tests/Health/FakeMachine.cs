namespace LiveInsight.Tests.Health;

/// <summary>A tree of kernel files, laid out as Linux documents them.</summary>
internal static class FakeMachine
{
    /// <summary>Replaces a file in one step, because a server may be reading it.</summary>
    public static void Kernel(this Sandbox sandbox, string path, string text)
    {
        var target = sandbox.PathOf($"machine/{path}");
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(sandbox.Write("draft", text + "\n"), target, overwrite: true);
    }

    public static void Driver(
        this Sandbox sandbox, int number, string name, params (int Channel, string? Label, string Input)[] channels)
    {
        sandbox.Kernel($"sys/class/hwmon/hwmon{number}/name", name);
        foreach (var (channel, label, input) in channels)
        {
            sandbox.Kernel($"sys/class/hwmon/hwmon{number}/temp{channel}_input", input);
            if (label is not null)
            {
                sandbox.Kernel($"sys/class/hwmon/hwmon{number}/temp{channel}_label", label);
            }
        }
    }

    /// <summary>
    /// Has a server read this tree several times a second, with a stand-in for <c>nvidia-smi</c> that lists no card.
    /// </summary>
    public static void WatchMachine(this Sandbox sandbox, string health = "", string more = "")
    {
        sandbox.Variables.Remove("LIVEINSIGHT_HEALTH__INTERVAL");
        sandbox.Configure(
            $"node: till-room\nhealth: {{ interval: 100ms, root: machine, nvidia_smi: /bin/true, {health} }}\n{more}");
    }
}
