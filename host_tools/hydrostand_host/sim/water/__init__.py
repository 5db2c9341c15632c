"""The water. Its losses and properties come from `fluids` and `iapws`; its Bernoulli equation is the firmware's too."""
