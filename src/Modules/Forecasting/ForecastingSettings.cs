using System.ComponentModel.DataAnnotations;
using LiveInsight.Forecasting.Forecasts;

namespace LiveInsight.Forecasting;

internal sealed class ForecastingSettings
{
    /// <summary>Whether a server trains by itself. Commands and the API work either way.</summary>
    public bool Enabled { get; set; } = true;

    public TimeSpan StartAfter { get; set; } = TimeSpan.FromMinutes(2);

    public TimeSpan Every { get; set; } = TimeSpan.FromHours(6);

    /// <summary>The chance that an order lasts until the next one arrives.</summary>
    [Range(0.5, 0.999)]
    public double ServiceLevel { get; set; } = 0.95;

    /// <summary>The chance that what is made for a day lasts it out. What is left is waste, so it is lower.</summary>
    [Range(0.1, 0.999)]
    public double FreshServiceLevel { get; set; } = 0.7;

    [Range(1, 90)]
    public int OrderEveryDays { get; set; } = 7;

    /// <summary>The forecasts that a server keeps and publishes.</summary>
    public Dictionary<string, PlanSettings> Plans { get; set; } = new()
    {
        ["revenue"] = new(),
        ["store-revenue"] = new() { By = ["store"] },
        ["product-units"] = new() { By = ["product"], Measure = "units", Window = Window.Week, Horizon = 4 },
    };
}

internal sealed class PlanSettings
{
    private static readonly string[] Dimensions =
    [
        .. SaleLine.Fields.Where(field => field.Role == FieldRole.Dimension).Select(field => field.Name),
        "time_slot", "hour", "weekday",
    ];

    public List<string> By { get; set; } = [];

    public string? Measure { get; set; }

    public Window? Window { get; set; }

    public int? Horizon { get; set; }

    public ForecastRequest Request(string name)
    {
        try
        {
            var by = AdviceRequest.ParseNames(string.Join(',', By));
            if (name.Length > 50
                || !name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-' or '_'))
            {
                throw new UsageException("Name it with up to 50 small letters, digits, hyphens and underscores.");
            }

            return by.Except(Dimensions).FirstOrDefault() is { } unknown
                ? throw new UsageException(Nearest.Unknown("dimension", unknown, Dimensions))
                : ForecastService.Complete(
                    new ForecastRequest { By = by, Measure = Measure, Window = Window, Horizon = Horizon });
        }
        catch (UsageException error)
        {
            throw new UsageException($"forecasting.plans.{name}: {error.Message}");
        }
    }
}
