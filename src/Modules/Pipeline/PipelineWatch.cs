using Microsoft.Extensions.Hosting;

namespace LiveInsight.Pipeline;

/// <summary>Stops the server when a block faults: the host ends once a background service throws.</summary>
internal sealed class PipelineWatch(EventPipeline pipeline) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await pipeline.Completion.WaitAsync(stoppingToken);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // The pipeline drains when it is disposed, after every source has stopped.
        }
    }
}
