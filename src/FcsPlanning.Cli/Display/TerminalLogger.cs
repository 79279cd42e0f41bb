using Microsoft.Extensions.Logging;

namespace FcsPlanning.Cli;

/// <summary>Passes the library's log on as plain messages.</summary>
internal sealed class TerminalLogger(Terminal terminal, LogLevel least) : ILogger, ILoggerProvider
{
    public ILogger CreateLogger(string categoryName) => this;

    public void Dispose() { }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            terminal.Say(
                (terminal.IsLive ? "\n" : "")
                    + (logLevel >= LogLevel.Warning ? "warning: " : "")
                    + formatter(state, exception)
            );
        }
    }
}
