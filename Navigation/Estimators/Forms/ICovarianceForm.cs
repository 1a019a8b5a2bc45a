using MathNet.Numerics.LinearAlgebra;

namespace Vbn.Navigation.Estimators.Forms;

/// <summary>The five schemes of Andreis et al. (2022), Table 3.</summary>
internal enum FilterForm
{
    /// <summary>The full covariance, in km and s.</summary>
    Standard,

    /// <summary>Its square root.</summary>
    A,

    /// <summary>Its UDU factors.</summary>
    B,

    /// <summary>The full covariance, non-dimensional.</summary>
    C,

    /// <summary>Its square root, non-dimensional.</summary>
    D,
}

/// <summary>How a filter stores its covariance P and moves it.</summary>
internal interface ICovarianceForm
{
    Matrix<double> Matrix { get; }

    /// <summary>The condition number of what is stored.</summary>
    double ConditionNumber { get; }

    static ICovarianceForm Of(FilterForm form, Matrix<double> initial) => form switch
    {
        FilterForm.A or FilterForm.D => new SquareRootCovariance(initial),
        FilterForm.B => new UduCovariance(initial),
        _ => new JosephCovariance(initial),
    };

    /// <summary>H P Hᵀ.</summary>
    Matrix<double> Projected(Matrix<double> jacobian);

    /// <summary>P becomes ΦPΦᵀ + N.</summary>
    void Propagate(Matrix<double> transition, Matrix<double> noise);

    /// <summary>Takes in a measurement with Jacobian H and covariance R, and returns the correction to the state.</summary>
    Vector<double> Update(Vector<double> innovation, Matrix<double> jacobian, Matrix<double> noise);
}
