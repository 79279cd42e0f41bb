namespace FcsPlanning.Clustering;

/// <summary>A worker could not start, none can be reached, or none is left. The message names the address.</summary>
public sealed class ClusterException(string message, Exception? inner = null) : IOException(message, inner);
