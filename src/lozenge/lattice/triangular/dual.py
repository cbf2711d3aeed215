"""The dual graph of a region of triangles."""

from lozenge.lattice.dual import Dual
from lozenge.lattice.triangular.region import Region


class LozengeDual(Dual):
    """The black cells are the up triangles, and the white ones the down triangles."""

    def __init__(self, region: Region) -> None:
        super().__init__(region)
        self.ups, self.downs = self.blacks, self.whites
