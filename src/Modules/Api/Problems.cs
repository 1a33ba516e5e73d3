using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Api;

internal sealed class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public async Task InvokeAsync(HttpContext http)
    {
        try
        {
            await next(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            // The client has gone.
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            var status = error switch
            {
                BadHttpRequestException bad => bad.StatusCode,
                NotFoundException or UnknownQueryException => StatusCodes.Status404NotFound,
                UsageException => StatusCodes.Status400BadRequest,
                PositionConflictException => StatusCodes.Status409Conflict,
                StoreUnavailableException => StatusCodes.Status503ServiceUnavailable,
                RefusalException => StatusCodes.Status422UnprocessableEntity,
                _ => StatusCodes.Status500InternalServerError,
            };
            var isFault = status == StatusCodes.Status500InternalServerError;
            if (isFault)
            {
                log.LogError(error, "{Method} {Path} failed.", http.Request.Method, http.Request.Path);
            }

            if (status == StatusCodes.Status503ServiceUnavailable)
            {
                http.Response.Headers.RetryAfter = "2";
            }

            var detail = isFault
                ? "LiveInsight met a fault of its own. The server's log has the cause."
                : error.Message;
            await Results.Problem(detail, statusCode: status).ExecuteAsync(http);
        }
    }
}
