from math import sin


def f(x):
    return x**2 - 2 * sin(x)


a, b = 0, 2
while b - a > 1e-4:
    x1 = a + 0.382 * (b - a)
    x2 = a + 0.68 * (b - a)
    if f(x1) < f(x2):
        b = x2
    else:
        a = x1
print("minimum at", (a + b) / 2)
