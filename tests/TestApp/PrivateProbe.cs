using System.ComponentModel.DataAnnotations;

namespace TestApp;

/// <summary>A job that REST callers may not enqueue.</summary>
[Job("private-probe", Queue = "private", Timeout = "1m", Retention = "3d")]
public sealed record PrivateProbe([Range(1, 9)] int Level);
