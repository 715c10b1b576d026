"""Good files, damaged: these get further into a parser than random bytes do."""

from hypothesis import strategies as st


@st.composite
def damaged(draw, samples):
    data = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 4))):
        at, other = draw(st.integers(0, len(data))), draw(st.sampled_from(samples))
        start = draw(st.integers(0, len(other)))
        patch = draw(st.binary(max_size=4) | st.just(other[start : start + 40]))
        data = data[:at] + patch + data[at + draw(st.integers(0, 20)) :]
    return data
