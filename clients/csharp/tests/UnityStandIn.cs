// Just enough of Unity's API to compile and step the MonoBehaviour. It shows nothing of Unity's own behaviour.

using System;

namespace UnityEngine
{
    public class TextAsset { public string text; }
    public class Transform { public Vector3 localPosition; public Quaternion localRotation; }
    public class RequireComponent : Attribute { public RequireComponent(Type type) { } }
    public class TooltipAttribute : Attribute { public TooltipAttribute(string text) { } }
    public static class Time { public static float deltaTime = 0.01f; }

    public class Camera
    {
        public enum GateFitMode { None, Vertical, Horizontal, Fill, Overscan }
        public float fieldOfView, nearClipPlane, farClipPlane, orthographicSize, focusDistance, aperture;
        public bool usePhysicalProperties, orthographic;
        public Vector2 sensorSize, lensShift;
        public GateFitMode gateFit = GateFitMode.Horizontal;
    }

    public static class Debug
    {
        public static void LogWarning(string message, object context) => Game.Report("warning", message);
    }

    public class MonoBehaviour
    {
        public readonly Transform transform = new Transform();
        readonly object camera = new Camera();
        public T GetComponent<T>() => (T)camera;
    }

    public struct Vector2
    {
        public float[] numbers;
        public Vector2(float x, float y) { numbers = new[] { x, y }; }
    }

    public struct Vector3
    {
        public float[] numbers;
        public Vector3(float x, float y, float z) { numbers = new[] { x, y, z }; }
    }

    public struct Quaternion
    {
        public float[] numbers;
        public Quaternion(float x, float y, float z, float w) { numbers = new[] { x, y, z, w }; }
    }
}
