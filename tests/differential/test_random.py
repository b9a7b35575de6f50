"""A quick, fixed part of what fuzz.py does."""
import unittest

from fuzz import failures


class RandomSpecifications(unittest.TestCase):
    def test_the_back_ends_agree(self) -> None:
        for seed, failure in failures(range(25)):
            with self.subTest(seed=seed):
                self.fail(f"{failure.kind}\n{failure.evidence}\n"
                          f"to shrink it: fuzz.py --first {seed} --count 1")


if __name__ == "__main__":
    unittest.main()
