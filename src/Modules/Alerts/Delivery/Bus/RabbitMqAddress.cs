namespace LiveInsight.Alerts;

/// <summary>The parts of <c>rabbitmq.url</c>. It prints without the password.</summary>
internal sealed record RabbitMqAddress(
    string Host, ushort Port, string VirtualHost, string User, string Password, bool UsesTls)
{
    public static RabbitMqAddress Parse(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("amqp" or "amqps")
            || uri.Host.Length == 0)
        {
            throw new UsageException(
                "rabbitmq.url is not an AMQP address. Write it as amqp://user:password@host:5672/vhost, "
                + "or with amqps://.");
        }

        var usesTls = uri.Scheme == "amqps";
        var login = Credentials.In(uri) ?? new("guest", "guest");
        var virtualHost = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : "/";
        var usualPort = usesTls ? 5671 : 5672;
        var port = (ushort)(uri.Port > 0 ? uri.Port : usualPort);
        return new(uri.IdnHost, port, virtualHost, login.User, login.Password ?? "", usesTls);
    }

    public override string ToString() => FormattableString.Invariant($"RabbitMQ at {Host}:{Port}");
}
