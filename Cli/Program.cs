using System.Text;
using Vbn.Cli;
using Vbn.Cli.Output;

Console.OutputEncoding = new UTF8Encoding(false);
var terminal = new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsOutputRedirected && !Console.IsErrorRedirected)
{
    Heartbeat = TimeSpan.FromSeconds(10),
    In = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8),
};

// Results are saved as they end, so there is nothing to finish first.
Console.CancelKeyPress += (_, _) => terminal.SayInterrupted();
return VbnApp.Run(args, terminal);
