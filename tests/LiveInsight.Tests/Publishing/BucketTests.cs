using LiveInsight.Publishing;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Tests.Publishing;

public sealed class BucketTests
{
    [Theory]
    [InlineData("NoSuchKey", true)]
    [InlineData("NoSuchBucket", false)]
    public async Task Deleting_what_is_gone_succeeds_though_Cloud_Storage_answers_404(string code, bool succeeds)
    {
        await using var storage = new LoopbackServer(http =>
        {
            (http.Response.StatusCode, http.Response.ContentType) = (404, "application/xml");
            return http.Response.WriteAsync(
                $"<?xml version='1.0' encoding='UTF-8'?><Error><Code>{code}</Code><Message>No.</Message></Error>");
        });
        await storage.UpAsync();
        using var place = FilePlaces.Open(
            "gs://lake", "/", new ArchiveSettings { Endpoint = storage.Url, AccessKey = "id", SecretKey = "key" });

        Assert.Equal(succeeds, await Record.ExceptionAsync(() => place.DeleteAsync("gone.json", default)) is null);
    }

    /// <summary>
    /// The S3 client asks for these by name only when such credentials are used, so no compiler misses them.
    /// </summary>
    [Theory]
    [InlineData("Amazon.SecurityToken.AmazonSecurityTokenServiceClient, AWSSDK.SecurityToken")]
    [InlineData("Amazon.SSO.AmazonSSOClient, AWSSDK.SSO")]
    [InlineData("Amazon.SSOOIDC.AmazonSSOOIDCClient, AWSSDK.SSOOIDC")]
    public void What_role_and_single_sign_on_credentials_need_is_shipped(string client) =>
        Assert.NotNull(Type.GetType(client));
}
