using System.Reflection;

namespace Tandem.Jobs;

/// <summary>A method with <see cref="OnEventAttribute"/> that was found at start.</summary>
internal sealed record EventHandlerRegistration(MethodInfo Method);
