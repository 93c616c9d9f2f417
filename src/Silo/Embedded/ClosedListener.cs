using System.Net;
using Microsoft.AspNetCore.Connections;

namespace DoseGrain.Silo;

/// <summary>Stands in for a silo's socket. A silo that is alone needs none, so no other process can reach it.</summary>
internal sealed class ClosedListener(EndPoint endPoint) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> unbound =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    public EndPoint EndPoint => endPoint;

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
        new(unbound.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        unbound.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    internal sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint, CancellationToken cancellationToken = default) => new(new ClosedListener(endpoint));
    }
}
