using System;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Keyrail
{
    /// <summary>The server refused a request, or no complete reply arrived.</summary>
    public sealed class KeyrailException : Exception
    {
        const int FirstServerError = 500;

        /// <summary>The HTTP status, or 0 if there was no reply.</summary>
        public int Status { get; }

        /// <summary>The problem's stable code, or "unreachable".</summary>
        public string Code { get; }

        /// <summary>Where in the body the fault is, or null.</summary>
        public string Pointer { get; private set; }

        /// <summary>The query parameter at fault, or null.</summary>
        public string Parameter { get; private set; }

        /// <summary>Whether the same request may work later.</summary>
        public bool IsTransient => Status == 0 || Status >= FirstServerError;

        KeyrailException(int status, string code, string message, Exception cause = null) : base(message, cause)
        {
            Status = status;
            Code = code;
        }

        internal static KeyrailException Unreachable(Uri server, Exception cause) =>
            new KeyrailException(0, "unreachable", $"No reply from {server}. Check the URL and that the server runs.", cause);

        internal static KeyrailException Foreign(int status) =>
            new KeyrailException(status, "http_error", $"The reply ({status}) is not Keyrail's. Check the URL and any proxy.");

        internal static KeyrailException FromReply(int status, string body)
        {
            JObject problem;
            try
            {
                problem = JObject.Parse(body);
            }
            catch (JsonException)
            {
                return Foreign(status);
            }
            if (problem["detail"]?.Type != JTokenType.String) return Foreign(status);
            return new KeyrailException(status, problem["code"]?.ToString(), (string)problem["detail"])
            {
                Pointer = problem["pointer"]?.ToString(),
                Parameter = problem["parameter"]?.ToString(),
            };
        }
    }
}
