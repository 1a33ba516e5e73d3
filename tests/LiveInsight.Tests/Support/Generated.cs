namespace LiveInsight.Tests.Support;

internal static class Generated
{
    /// <summary>
    /// Checks a file of the repository against what it is generated from, or under <c>scripts/generate</c> writes it.
    /// </summary>
    public static void Match(string file, string content)
    {
        var path = Path.Combine(Machine.Repository, file);
        if (Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_REGENERATE") is not null)
        {
            File.WriteAllText(path, content);
        }

        Assert.True(File.ReadAllText(path) == content, $"{file} is out of date. Run scripts/generate.");
    }
}
