using System.Globalization;

namespace LiveInsight.Bench;

/// <summary>One measurement. Every subclass is found by itself.</summary>
internal abstract class Benchmark(string name, string description)
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    /// <summary>False for one that takes so long that it must be asked for by name.</summary>
    public virtual bool RunsByDefault => true;

    public abstract Task RunAsync(BenchRun run);
}
