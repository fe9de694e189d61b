using System.ComponentModel.DataAnnotations;

namespace TestApp;

[Job("private-probe", Queue = "private", Timeout = "1m", Retention = "3d")]
public sealed record PrivateProbe([Range(1, 9)] int Level);
