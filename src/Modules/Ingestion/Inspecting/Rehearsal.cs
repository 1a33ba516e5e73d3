using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

/// <summary>Tries a file against the stored sales, in a transaction that is rolled back.</summary>
internal sealed class Rehearsal(IServiceProvider services)
{
    /// <summary>Other writers wait meanwhile.</summary>
    private const long MostLines = 1_000_000;

    private static readonly (string Text, LineRule Rule)[] Ways =
        [("It states them anew", LineRule.Replace), ("Its lines are further ones", LineRule.Add)];

    /// <summary>The report with what the file would do, or with the question that would hold it up.</summary>
    public Inspection AddTo(Inspection report, OpenFile file, long lines, ReadOptions options, Zone? zone)
    {
        if (!options.UsesStore || lines is 0 or > MostLines || services.GetService<IStore>() is not { } store
            || store.Read(reader => reader.RevisionOf(Topics.Ledger)) == 0)
        {
            return report;
        }

        var pipeline = services.GetRequiredService<IPipeline>();
        LoadEffect Try(OpenFile tried) => pipeline.Rehearse(FileLoader
            .SubmissionsOf(pipeline, tried, new Delivery("file", report.File),
                new FileLoad { ReplacesDates = options.ReplacesDates }, zone)
            .Select(part => part.Submission));
        var effect = Try(file);
        if (effect.Refusal is not { } refusal)
        {
            return report with
            {
                Effect = new InspectedEffect(effect.Summary, effect.Ledger, effect.Revenue.Amounts,
                effect.Notes)
            };
        }

        PossibleAnswer Outcome((string Text, LineRule Rule) way)
        {
            var answer = new Answer(way.Text).Setting("lines", way.Rule);
            using var answered = file.Supposing(answer);
            return new PossibleAnswer(answer.Text, answer.Map, answer.Set, Try(answered).Summary, null);
        }

        var advice = refusal.IndexOf(" Pass --set lines", StringComparison.Ordinal);
        return report with
        {
            Refusal = refusal,
            Questions = advice < 0 ? []
                : [new OpenQuestion($"{refusal[..advice]} Which is it?", null, [.. Ways.Select(Outcome)])],
        };
    }
}
