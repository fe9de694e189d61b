using System.ComponentModel.DataAnnotations;

namespace Tandem.Data;

/// <summary>A validation attribute that may have to wait for its answer.</summary>
internal interface IAsyncValidation
{
    /// <summary>What is wrong with the value, or null.</summary>
    ValueTask<string?> FindErrorAsync(object? value, ValidationContext context);
}
