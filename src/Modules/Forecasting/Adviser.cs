using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Ordering;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting;

/// <summary>Hands each question to the part that answers it.</summary>
internal sealed class Adviser(
    ForecastService forecasts, Reordering reordering, FreshSheet fresh, PromotionReport promotions)
    : IForecasts
{
    public Task<ForecastAnswer> ForecastAsync(ForecastRequest request, CancellationToken cancel) =>
        forecasts.AnswerAsync(request, cancel);

    public Task<ResultTable> PromotionsAsync(ForecastRequest request, CancellationToken cancel) =>
        promotions.ReadAsync(request, cancel);

    public Task<ResultTable> ReorderAsync(ReorderRequest request, CancellationToken cancel) =>
        request.List == ReorderList.Fresh
        ? fresh.ReadAsync(request, cancel)
        : Task.Factory.StartNew(() =>
            reordering.Advise(request, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
