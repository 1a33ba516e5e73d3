namespace LiveInsight.Alerts;

/// <summary>The parts of <c>rabbitmq.url</c>. It prints without the password.</summary>
internal sealed record RabbitMqAddress(string Host, ushort Port, string VirtualHost, string User, string Password, bool UsesTls)
{
    public static RabbitMqAddress Parse(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("amqp" or "amqps") || uri.Host.Length == 0)
        {
            throw new UsageException(
                "rabbitmq.url is not an AMQP address. Write it as amqp://user:password@host:5672/vhost, or with amqps://.");
        }

        var usesTls = uri.Scheme == "amqps";
        var login = Array.ConvertAll((uri.UserInfo.Length > 0 ? uri.UserInfo : "guest:guest").Split(':', 2), Uri.UnescapeDataString);
        var virtualHost = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : "/";
        return new(uri.IdnHost, (ushort)(uri.Port > 0 ? uri.Port : usesTls ? 5671 : 5672), virtualHost, login[0],
            login.ElementAtOrDefault(1) ?? "", usesTls);
    }

    public override string ToString() => FormattableString.Invariant($"RabbitMQ at {Host}:{Port}");
}
