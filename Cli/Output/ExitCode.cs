namespace Vbn.Cli.Output;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    NothingSolved = 3,
}
