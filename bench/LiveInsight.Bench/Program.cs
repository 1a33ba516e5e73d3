using LiveInsight.Bench;

var all = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
try
{
    using var run = BenchRun.Parse(args, out var names);
    var chosen = names.Count == 0
        ? all.Where(benchmark => benchmark.RunsByDefault)
        : names.ConvertAll(name => all.Find(benchmark => benchmark.Name == name)
            ?? throw new UsageException(Nearest.Unknown("benchmark", name, all.Select(benchmark => benchmark.Name))));
    foreach (var benchmark in chosen)
    {
        Console.WriteLine($"\n## {benchmark.Name}: {benchmark.Description}");
        await benchmark.RunAsync(run);
    }

    Console.WriteLine($"\n{run.Met} targets met, {run.Missed} missed");
    return 0;
}
catch (RefusalException refusal)
{
    Console.Error.WriteLine(refusal.Message);
    return refusal is UsageException ? 2 : 1;
}
