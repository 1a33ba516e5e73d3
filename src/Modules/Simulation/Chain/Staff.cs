namespace LiveInsight.Simulation.Chain;

/// <summary>Who is at each till. The names are invented.</summary>
internal static class Staff
{
    /// <summary>
    /// Takes more than a share of the returns and voids, so that the staff page has something to show.
    /// </summary>
    public const string Lax = "Jo W.";

    private const int ShiftChange = 15;

    private static readonly string[][] ByBranch =
    [
        ["Ana R.", "Ben T.", "Chloe M.", "Dev P.", "Elif K.", "Femi A."],
        ["Gus L.", "Hana S.", "Ivan D.", Lax, "Kai N.", "Lena F."],
        ["Mia C.", "Noor H.", "Omar B.", "Pia V.", "Raj G."],
        ["Sara E.", "Tom J.", "Uma Z.", "Vic O."],
        ["Wen Y.", "Xavi Q.", "Yara I."],
        ["Zoe U.", "Abe C.", "Bea N."],
        ["Cal R.", "Dina M.", "Eli S.", "Fay T.", "Gil P.", "Hugo A."],
        [],
        ["Ida B.", "Jon K.", "Kim L."],
    ];

    /// <summary>Null for the web shop. The rota moves on by one each day.</summary>
    public static string? At(Branch branch, int till, DateTimeOffset local) =>
        ByBranch[branch.Index] is { Length: > 0 } team
        ? team[(till + local.DayOfYear + (local.Hour < ShiftChange ? 0 : team.Length / 2)) % team.Length]
        : null;
}
