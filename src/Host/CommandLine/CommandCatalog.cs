using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace LiveInsight.Host;

/// <summary>The commands, the options that all of them take, and help.</summary>
internal sealed class CommandCatalog
{
    // What a new user wants first; the rest follow by name.
    private static readonly string[] Leading = ["start", "demo", "serve", "ingest", "inspect", "query"];

    private readonly Command root =
        new("liveinsight", "Real-time retail analytics: sales, stock and footfall as they happen.");

    private readonly Option<string> format =
        new("--format")
        {
            Description = "How to print results: table, csv or json.",
            HelpName = "FORMAT",
            Recursive = true,
        };

    public CommandCatalog()
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        foreach (var option in new Option[]
        {
            Data,
            Database,
            Config,
            format,
            help,
            new VersionOption { Action = new ShowVersion() },
        })
        {
            root.Add(option);
        }

        Command[] own =
            [new StartCommand(), new DemoCommand(), new ServeCommand(), new SetupCommand(), new DoctorCommand(),
                new SchemaCommand()];
        var commands = own.Concat(Composition.Commands())
            .OrderBy(command => (uint)Array.IndexOf(Leading, command.Name))
            .ThenBy(command => command.Name, StringComparer.Ordinal);
        foreach (var command in commands)
        {
            root.Add(command);
        }
    }

    public Option<string> Data { get; } =
        new("--data")
        {
            Description = "The data folder. [default: ./liveinsight-data]",
            HelpName = "DIR",
            Recursive = true,
        };

    public Option<string> Database { get; } = new("--database")
    {
        Description = "A shared PostgreSQL database, in place of the data folder's own.",
        HelpName = "postgres://…",
        Recursive = true,
    };

    public Option<string> Config { get; } =
        new("--config")
        {
            Description = "The settings file. [default: ./liveinsight.yaml]",
            HelpName = "FILE",
            Recursive = true,
        };

    /// <summary>Parses a command line, and refuses a wrong one with the nearest right word.</summary>
    public ParseResult Parse(IReadOnlyList<string> args)
    {
        var parsed = root.Parse(
            args.Count == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is HelpWithExamples or ShowVersion)
        {
            return parsed;
        }

        var command = parsed.CommandResult.Command;
        var loose = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => parsed.UnmatchedTokens.Contains(token.Value)
                || parsed.CommandResult.Children.OfType<ArgumentResult>()
                    .Any(argument => argument.Tokens.Contains(token)))
            .Select(token => token.Value)
            .ToList();
        if (command == root && loose.Find(word => !word.StartsWith('-')) is { } name)
        {
            throw new UsageException(Nearest.Unknown("command", name, root.Subcommands.Select(known => known.Name)));
        }

        var seeHelp = $"See 'liveinsight {(command == root ? "" : command.Name + " ")}--help'.";
        if (loose.Find(word => word.Length > 1 && word[0] == '-') is { } option)
        {
            var typed = option.Split('=')[0];
            var hint = Nearest.Hint(typed, command.Options.Concat(root.Options).Select(known => known.Name));
            throw new UsageException($"Unknown option '{typed}'.{hint} {seeHelp}");
        }

        return parsed.Errors.Count == 0 && command != root ? parsed
            : throw new UsageException(
                $"{parsed.Errors.Select(error => error.Message).FirstOrDefault() ?? "Name a command."} {seeHelp}");
    }

    public OutputFormat FormatOf(ParseResult args) => args.GetValue(format)?.ToLowerInvariant() switch
    {
        null or "table" => OutputFormat.Table,
        "csv" => OutputFormat.Csv,
        "json" => OutputFormat.Json,
        var other => throw new UsageException(Nearest.Unknown("format", other, ["table", "csv", "json"])),
    };

    private sealed class HelpWithExamples(HelpAction plain) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exit = plain.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            var examples = (parseResult.CommandResult.Command as CliCommand)?.Examples
                ?? ["demo", "serve exports/", "query sales --by store --window month"];
            foreach (var example in examples)
            {
                output.WriteLine($"  liveinsight {example}");
            }

            return exit;
        }
    }

    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"liveinsight {typeof(ShowVersion).Assembly.GetName().Version!.ToString(3)}");
            return 0;
        }
    }
}
