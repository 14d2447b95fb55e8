"""Every threshold that can change a result: one frozen set for each stage.

A set is a NamedTuple, so Python, SQL (`$name`, bound from `SET._asdict()`) and kernels all read the same
value. Each field is written `name: Annotated[type, unit, reason] = value`, and each module ends with the
instances, in capitals. A set that a kernel reads may hold only numbers.

Sizes of batches and buffers change no result, and stay beside the code that uses them.
"""
