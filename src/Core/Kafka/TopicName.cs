namespace LiveInsight.Core;

internal static class TopicName
{
    /// <summary>Gives the name back, if Kafka allows it.</summary>
    /// <param name="setting">Where it was given, for the error.</param>
    public static string Check(string topic, string? setting = null) =>
        topic is not ("" or "." or "..") && topic.Length <= 249
        && topic.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-')
            ? topic
            : throw new UsageException(
                $"{(setting is null ? "" : $"{setting}: ")}'{topic}' cannot name a topic. "
                + "Use up to 249 letters, digits, dots, hyphens and underscores.");
}
