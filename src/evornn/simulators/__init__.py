"""Environments that run beside a network, with an episode in each lane.

A simulator is a NamedTuple with `ports`, the `starts` of its episodes, and two inlined methods:

    observe(state, observation)           writes what the network sees
    act(state, action) -> reward, alive   moves the state on; `alive` is 0 once the episode has ended
"""
